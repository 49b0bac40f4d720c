package io.tidefs.internal.gateway;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.client.hadoop.Relay;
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
  private static final ThreadLocal<Visit> CURRENT = new ThreadLocal<>();

  /** Says who is making the call on this thread. */
  @FunctionalInterface
  interface Source {
    Visit next() throws IOException;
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
            (proxy, method, arguments) -> serve(source.next(), method, arguments));
  }

  @Override
  public String clientAddress() {
    return CURRENT.get().address();
  }

  @Override
  public @Nullable Origin originOf(Request<?> mutation) {
    return CURRENT.get().originOf(mutation);
  }

  private @Nullable Object serve(Visit visit, Method method, Object @Nullable [] arguments)
      throws Throwable {
    CURRENT.set(visit);
    try {
      return method.invoke(adapterOf(visit.user()), arguments);
    } catch (InvocationTargetException e) {
      Throwable cause = requireNonNull(e.getCause());
      throw cause instanceof RemoteException remote ? LocalExceptions.of(remote) : cause;
    } finally {
      CURRENT.remove();
    }
  }

  private ClientProtocol adapterOf(UserGroupInformation user) {
    if (adapters.size() > MAX_USERS) {
      adapters.clear();
    }
    return adapters.computeIfAbsent(user.getShortUserName(), name -> newAdapter.apply(user, this));
  }
}
