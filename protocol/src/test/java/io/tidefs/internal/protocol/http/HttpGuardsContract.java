package io.tidefs.internal.protocol.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.wire.Fuzz;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Bad requests to one of the HTTP servers cost only their own connections. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public abstract class HttpGuardsContract {
  /** The status of a request whose connection was closed without an answer. */
  protected static final int NO_ANSWER = 0;

  /** A request that succeeds as often as it is made, on a server on loopback. */
  public record Target(
      int port, String methodAndPath, String authorization, String body, int maxBodyBytes) {}

  private final List<Socket> sockets = new ArrayList<>();

  protected abstract Target target();

  protected abstract int threads();

  @AfterEach
  protected void closeSockets() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  protected void damagedBodiesAreAnsweredOrRefused() throws IOException {
    Fuzz fuzz = new Fuzz(1);
    Set<Integer> statuses = new HashSet<>();
    for (int i = 0; i < 300; i++) {
      statuses.add(statusOf(requestWith(fuzz.damage(target().body().getBytes(UTF_8)))));
    }
    assertThat(statuses).containsExactlyInAnyOrder(200, 400);
  }

  @Test
  protected void damagedRequestsEndTheirConnections() throws IOException {
    Fuzz fuzz = new Fuzz(2);
    for (int i = 0; i < 300; i++) {
      assertThat(statusOf(fuzz.damage(validRequest()))).isNotIn(500, 502, 503);
    }
    assertServes();
  }

  @Test
  protected void deepWideAndLongBodiesAreRefused() throws IOException {
    String deep = "[".repeat(100_000) + "]".repeat(100_000);
    String wide = "[" + "{},".repeat(300_000) + "{}]";
    for (String padding : List.of(deep, wide)) {
      String body = "{\"padding\":" + padding + "," + target().body().substring(1);
      assertThat(statusOf(requestWith(body.getBytes(UTF_8)))).isEqualTo(400);
    }
    for (int i = 0; i <= Intake.MAX_LARGE_BODIES; i++) {
      assertThat(statusOf(requestWith(new byte[target().maxBodyBytes() + 1]))).isEqualTo(413);
    }
    assertServes();
  }

  @Test
  protected void unfinishedRequestsAndSilentConnectionsCrowdNobodyOut() throws IOException {
    byte[] request = validRequest();
    byte[] large = requestWith(new byte[2 * Intake.SMALL_BODY_BYTES]);
    for (int i = 0; i < 2 * threads(); i++) {
      switch (i % 4) {
        case 0 -> connect();
        case 1 -> connect().getOutputStream().write(request, 0, 20);
        case 2 -> connect().getOutputStream().write(request, 0, request.length - 1);
        default -> connect().getOutputStream().write(large, 0, large.length - 1);
      }
      // The server takes connections in order, so this also keeps the flood within its backlog.
      if (i % 4 == 3) {
        assertServes();
      }
    }
  }

  protected void assertServes() throws IOException {
    assertThat(statusOf(validRequest())).isEqualTo(200);
  }

  protected byte[] validRequest() {
    return requestWith(target().body().getBytes(UTF_8));
  }

  protected byte[] requestWith(byte[] body) {
    return (target().methodAndPath()
            + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nAuthorization: "
            + target().authorization()
            + "\r\nContent-Length: "
            + body.length
            + "\r\n\r\n"
            + new String(body, ISO_8859_1))
        .getBytes(ISO_8859_1);
  }

  protected Socket connect() throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), target().port());
    sockets.add(socket);
    return socket;
  }

  protected int statusOf(byte[] request) throws IOException {
    try (Socket socket = connect()) {
      socket.getOutputStream().write(request);
      socket.shutdownOutput();
      String response = new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
      return response.isEmpty() ? NO_ANSWER : Integer.parseInt(response.split(" ", 3)[1]);
    } catch (SocketException e) {
      return NO_ANSWER;
    }
  }
}
