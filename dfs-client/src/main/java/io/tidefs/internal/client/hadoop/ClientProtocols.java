package io.tidefs.internal.client.hadoop;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.client.rpc.Cluster;
import io.tidefs.internal.protocol.Clock;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * Assembles a {@link ClientProtocol} from the public methods of a few small classes. Matching them
 * at run time lets one jar serve Hadoop releases whose interfaces differ, and makes every other
 * call say that it is not supported.
 */
public final class ClientProtocols {
  static final List<Class<?>> PARTS =
      List.of(QueryCalls.class, NamespaceCalls.class, WriteCalls.class, ClusterCalls.class);

  private static final Map<Method, Method> SUPPORTED = match();

  private ClientProtocols() {}

  /** The protocol as one user speaks it to a cluster. */
  public static ClientProtocol over(Cluster cluster, UserGroupInformation user) {
    Session session = new Session(cluster, user, Clock.SYSTEM);
    Map<Class<?>, Object> parts =
        Map.of(
            QueryCalls.class,
            new QueryCalls(session),
            NamespaceCalls.class,
            new NamespaceCalls(session),
            WriteCalls.class,
            new WriteCalls(session),
            ClusterCalls.class,
            new ClusterCalls(session));
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          Method target = SUPPORTED.get(method);
          try {
            if (target != null) {
              return target.invoke(parts.get(target.getDeclaringClass()), arguments);
            }
            if (method.getDeclaringClass() == Object.class) {
              return method.getName().equals("equals")
                  ? proxy == arguments[0]
                  : method.invoke(session);
            }
          } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
          }
          throw Faults.unsupported(method.getName());
        };
    return (ClientProtocol)
        Proxy.newProxyInstance(
            ClientProtocol.class.getClassLoader(), new Class<?>[] {ClientProtocol.class}, handler);
  }

  private static Map<Method, Method> match() {
    Map<Method, Method> supported = new HashMap<>();
    Method[] calls = ClientProtocol.class.getMethods();
    for (Class<?> part : PARTS) {
      for (Method target : part.getMethods()) {
        for (Method call : calls) {
          if (call.getName().equals(target.getName())
              && Arrays.equals(call.getParameterTypes(), target.getParameterTypes())) {
            target.setAccessible(true);
            supported.put(call, target);
          }
        }
      }
    }
    return supported;
  }
}
