package io.tidefs.internal.client.hadoop;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.junit.jupiter.api.Test;

class ClientProtocolsTest {
  /** Stands in for the compiler's check of overrides. */
  @Test
  void everyPublicMethodOfAPartIsACallOfTheProtocol() throws NoSuchMethodException {
    for (Class<?> part : ClientProtocols.PARTS.keySet()) {
      for (Method method : part.getDeclaredMethods()) {
        if (Modifier.isPublic(method.getModifiers()) && !isForAnOlderRelease(method)) {
          assertThat(method.getReturnType())
              .isAssignableFrom(
                  ClientProtocol.class
                      .getMethod(method.getName(), method.getParameterTypes())
                      .getReturnType());
        }
      }
    }
  }

  private static boolean isForAnOlderRelease(Method method) {
    return method.getName().equals("renewLease") && method.getParameterCount() == 1;
  }
}
