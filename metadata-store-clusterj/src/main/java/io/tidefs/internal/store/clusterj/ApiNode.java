package io.tidefs.internal.store.clusterj;

import com.mysql.clusterj.ClusterJException;
import com.mysql.clusterj.ClusterJHelper;
import com.mysql.clusterj.Constants;
import com.mysql.clusterj.Session;
import com.mysql.clusterj.SessionFactory;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Table;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/** One membership of the cluster, which takes up one of its node ids, and a pool of sessions. */
final class ApiNode {
  private static final long SESSION_WAIT_SECONDS = 5;

  // ClusterJ logs each lock timeout as severe, and throws it too. This field keeps the level alive.
  private static final Logger CLUSTERJ_LOG = Logger.getLogger("com.mysql.clusterj");

  // ClusterJ gives all who ask for an address the same factory, and any of them could close it.
  private static final Set<Address> JOINED = ConcurrentHashMap.newKeySet();

  record Address(String connectString, String database) {
    @Override
    public String toString() {
      return "the database " + database + " of the cluster at " + connectString;
    }
  }

  private final Address address;
  private final SessionFactory factory;
  private final Semaphore turns;
  private final Deque<Session> idle = new ArrayDeque<>();
  private final Map<Table<?>, Mapping<?>> mappings = new ConcurrentHashMap<>();
  private int lent;
  private volatile boolean leaving;

  private ApiNode(Address address, SessionFactory factory, int sessions) {
    this.address = address;
    this.factory = factory;
    this.turns = new Semaphore(sessions, true);
  }

  static ApiNode join(Address address, int sessions) {
    if (!JOINED.add(address)) {
      throw StoreException.unavailable("This process still has a connection to " + address, null);
    }
    CLUSTERJ_LOG.setLevel(Level.OFF);
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    // That is where ClusterJ looks for its own parts.
    thread.setContextClassLoader(ClusterJHelper.class.getClassLoader());
    try {
      return new ApiNode(
          address, ClusterJHelper.getSessionFactory(propertiesFor(address)), sessions);
    } catch (ClusterJException | LinkageError e) {
      JOINED.remove(address);
      throw NdbErrors.ofJoining(address.connectString, e);
    } finally {
      thread.setContextClassLoader(usual);
    }
  }

  private static Map<String, String> propertiesFor(Address address) {
    return Map.of(
        Constants.PROPERTY_CLUSTER_CONNECTSTRING, address.connectString,
        Constants.PROPERTY_CLUSTER_DATABASE, address.database,
        Constants.PROPERTY_CLUSTER_CONNECT_TIMEOUT_MGM, "5000",
        Constants.PROPERTY_CLUSTER_CONNECT_RETRIES, "2",
        Constants.PROPERTY_CLUSTER_CONNECT_DELAY, "1",
        Constants.PROPERTY_CLUSTER_CONNECT_TIMEOUT_BEFORE, "15",
        // While one data node is down, every start would wait this long for it.
        Constants.PROPERTY_CLUSTER_CONNECT_TIMEOUT_AFTER, "1");
  }

  /** The caller has to {@link #takeBack} the session, with no transaction open. */
  Session lend() {
    try {
      if (!turns.tryAcquire(SESSION_WAIT_SECONDS, TimeUnit.SECONDS)) {
        throw StoreException.unavailable("All sessions are in use", null);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw StoreException.unavailable("Interrupted", e);
    }
    try {
      return idleOrNew();
    } catch (RuntimeException e) {
      turns.release();
      throw failure(e);
    }
  }

  private synchronized Session idleOrNew() {
    if (leaving) {
      throw StoreException.unavailable("This process has left the cluster", null);
    }
    Session session = idle.isEmpty() ? factory.getSession() : idle.pop();
    lent++;
    return session;
  }

  synchronized void takeBack(Session session) {
    idle.push(session);
    lent--;
    turns.release();
    if (leaving) {
      closeIfUnused();
    }
  }

  @SuppressWarnings("unchecked") // Each mapping is filed under its own table.
  <R extends Row> Mapping<R> mapping(Table<R> table, Session session) {
    return (Mapping<R>) mappings.computeIfAbsent(table, any -> Mapping.of(table, session, address));
  }

  /** What to throw for an exception of ClusterJ's. Some of them end this membership. */
  StoreException failure(RuntimeException e) {
    if (e instanceof StoreException ours) {
      return ours;
    }
    if (NdbErrors.needsNewConnection(e)) {
      leave();
    }
    return NdbErrors.classify(e);
  }

  boolean isLeaving() {
    return leaving;
  }

  /** Takes effect once every session is back: closing one that is in use would crash the JVM. */
  synchronized void leave() {
    if (!leaving) {
      leaving = true;
      closeIfUnused();
    }
  }

  private void closeIfUnused() {
    if (lent == 0) {
      try {
        idle.forEach(Session::close);
        factory.close();
      } finally {
        JOINED.remove(address);
      }
    }
  }
}
