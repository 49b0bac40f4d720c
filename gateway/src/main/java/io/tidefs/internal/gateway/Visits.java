package io.tidefs.internal.gateway;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.client.hadoop.Relay;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Origin;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** Runs each call on the adapter of its user, and tells that adapter whom it is working for. */
final class Visits implements Relay {
  private static final int MAX_USERS = 1024;
  private static final String SAFE_MODE =
      "org.apache.hadoop.hdfs.server.namenode.SafeModeException";
  private static final ThreadLocal<Visit> CURRENT = new ThreadLocal<>();

  /** Says who is making the call on this thread. */
  @FunctionalInterface
  interface Source {
    Visit next() throws IOException;

    /** Hears of the file system's refusal just before it is thrown. */
    default void refused(Exception refusal) {}
  }

  private final BiFunction<UserGroupInformation, Relay, ClientProtocol> newAdapter;

  /** They are kept for the groups that they have looked up. */
  private final Map<String, ClientProtocol> adapters = new ConcurrentHashMap<>();

  Visits(BiFunction<UserGroupInformation, Relay, ClientProtocol> newAdapter) {
    this.newAdapter = newAdapter;
  }

  /** The protocol as it is inside a NameNode, where exceptions are not remote yet. */
  ClientProtocol protocol(Source source) {
    return (ClientProtocol)
        Proxy.newProxyInstance(
            ClientProtocol.class.getClassLoader(),
            new Class<?>[] {ClientProtocol.class},
            (proxy, method, arguments) -> serve(source, method, arguments));
  }

  @Override
  public String clientAddress() {
    return CURRENT.get().address();
  }

  @Override
  public Caller.Relayed arrival() {
    return CURRENT.get().arrival();
  }

  @Override
  public @Nullable Origin originOf(Request<?> mutation) {
    return CURRENT.get().originOf(mutation);
  }

  private @Nullable Object serve(Source source, Method method, Object @Nullable [] arguments)
      throws Throwable {
    Visit visit = source.next();
    ClientProtocol adapter = adapterOf(visit.user());
    CURRENT.set(visit);
    try {
      return invokePastSafeMode(adapter, method, arguments, visit.retries());
    } catch (RemoteException remote) {
      Exception refusal = LocalExceptions.of(remote);
      source.refused(refusal);
      throw refusal;
    } finally {
      CURRENT.remove();
    }
  }

  /**
   * A client can wait for safe mode to end by retrying, which would only get it the recorded
   * refusal. So each retry earns the call one more turn. All attempts go through the turns in order
   * and stop at the first that safe mode did not refuse, so at most one takes effect.
   */
  private static @Nullable Object invokePastSafeMode(
      ClientProtocol adapter, Method method, Object @Nullable [] arguments, int retries)
      throws Throwable {
    for (int turn = 0; ; turn++) {
      try {
        return method.invoke(adapter, arguments);
      } catch (InvocationTargetException e) {
        Throwable cause = requireNonNull(e.getCause());
        boolean inSafeMode =
            cause instanceof RemoteException remote && SAFE_MODE.equals(remote.getClassName());
        if (!inSafeMode || turn >= retries) {
          throw cause;
        }
      }
    }
  }

  private ClientProtocol adapterOf(UserGroupInformation user) {
    UserNames.check(user.getUserName());
    if (user.getRealUser() != null) {
      UserNames.check(user.getRealUser().getUserName());
    }
    if (adapters.size() > MAX_USERS) {
      adapters.clear();
    }
    return adapters.computeIfAbsent(user.getShortUserName(), name -> newAdapter.apply(user, this));
  }
}
