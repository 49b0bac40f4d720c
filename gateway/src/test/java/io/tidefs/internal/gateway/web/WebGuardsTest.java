package io.tidefs.internal.gateway.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.security.authorize.ProxyUsers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad requests, to a server whose file system has one endless directory that then fails. */
@Timeout(60)
class WebGuardsTest {
  private static final String HOME = "GET /webhdfs/v1/?op=GETHOMEDIRECTORY";

  private static WebServer server;

  @BeforeAll
  static void start() throws IOException {
    ClientProtocol files =
        (ClientProtocol)
            Proxy.newProxyInstance(
                ClientProtocol.class.getClassLoader(),
                new Class<?>[] {ClientProtocol.class},
                (proxy, method, arguments) -> firstPageOnly((byte[]) arguments[1]));
    InetSocketAddress anyPort = new InetSocketAddress("127.0.0.1", 0);
    Configuration conf = new Configuration();
    conf.set("hadoop.proxyservers", "127.0.0.1");
    conf.set("hadoop.proxyuser.hue.hosts", "127.0.0.2");
    conf.set("hadoop.proxyuser.hue.users", "bob");
    ProxyUsers.refreshSuperUserGroupsConfiguration(conf);
    server =
        WebServer.start(anyPort, new WebHdfs(conf, anyPort, List::of, (user, address) -> files));
  }

  @AfterAll
  static void stop() throws IOException {
    server.close();
  }

  @ParameterizedTest
  @CsvSource({
    "GET /webhdfs/v1/, 400, op is missing",
    "GET /webhdfs/v1/?op=MKDIRS, 400, 'parameter \\\"op\\\"'",
    "PUT /webhdfs/v1/d?op=MKDIRS&permission=9, 400, 'parameter \\\"permission\\\"'",
    "PUT /webhdfs/v1/d?op=RENAME, 400, destination is missing",
    "PUT /webhdfs/v1/d?op=RENAME&destination=relative, 400, not an absolute path",
    "PUT /webhdfs/v1/d?op=CREATESNAPSHOT, 400, TideFS does not support CREATESNAPSHOT",
    "POST /webhdfs/v1/f?op=TRUNCATE&newlength=-1, 400, 'parameter \\\"newlength\\\"'",
    "GET /webhdfs/v1/?op=LISTSTATUS&user.name=a%0Ab, 400, 'parameter \\\"user.name\\\"'",
    "GET /webhdfs/v1/?op=LISTSTATUS&user.name=%zz, 400, IllegalArgumentException",
    "GET /webhdfs/v1/?op=LISTSTATUS&user.name=ann&doas=bob, 403, not allowed to impersonate bob",
    "GET /jmx, 404, /webhdfs/v1",
    "TRACE /webhdfs/v1/, 405, Allow: GET"
  })
  void aBadRequestIsToldWhy(String request, int status, String reason) throws IOException {
    assertThat(exchange(request, "")).startsWith("HTTP/1.1 " + status).contains(reason);
  }

  @Test
  void aProxyUserIsJudgedByTheAddressThatAListedBalancerGives() throws IOException {
    String asBob = HOME + "&user.name=hue&doas=bob";

    assertThat(exchange(asBob, "X-Forwarded-For: 127.0.0.2\r\n")).endsWith("\"/user/bob\"}");
    assertThat(exchange(asBob, "")).startsWith("HTTP/1.1 403");
  }

  @Test
  void refusesOversizedHeaders() throws IOException {
    String header = "X-Padding: " + "x".repeat(WebServer.MAX_HEADER_BYTES) + "\r\n";

    assertThat(exchange(HOME, header)).startsWith("HTTP/1.1 431");
  }

  @Test
  void answersWithoutWaitingForABody() throws IOException {
    assertThat(exchange(HOME, "Content-Length: 1000000000000\r\n")).startsWith("HTTP/1.1 200");
  }

  @Test
  void slowSendersHoldNoThread() throws IOException {
    List<Socket> slow = new ArrayList<>();
    try {
      for (int i = 0; i < 2 * WebServer.THREADS; i++) {
        slow.add(send(HOME + " HTTP/1.1\r\nHost: gateway\r\n"));
      }

      assertThat(exchange(HOME, "")).endsWith("{\"Path\":\"/user/dr.who\"}");
      slow.get(0).getOutputStream().write("Connection: close\r\n\r\n".getBytes(UTF_8));
      assertThat(rest(slow.get(0))).startsWith("HTTP/1.1 200");
    } finally {
      for (Socket socket : slow) {
        socket.close();
      }
    }
  }

  @Test
  void aListingThatFailsHalfwayHasNoEnd() throws IOException {
    assertThat(exchange("GET /webhdfs/v1/d?op=LISTSTATUS", ""))
        .startsWith("HTTP/1.1 200")
        .contains("\"pathSuffix\":\"f\"")
        .doesNotContain("]}}");
  }

  private static DirectoryListing firstPageOnly(byte[] after) throws IOException {
    if (after.length > 0) {
      throw new IOException("The store is unavailable");
    }
    HdfsFileStatus[] page = new HdfsFileStatus[1000];
    Arrays.fill(page, new HdfsFileStatus.Builder().path("f".getBytes(UTF_8)).build());
    return new DirectoryListing(page, 1);
  }

  private static String exchange(String request, String headers) throws IOException {
    try (Socket socket =
        send(request + " HTTP/1.1\r\nHost: gateway\r\nConnection: close\r\n" + headers + "\r\n")) {
      return rest(socket);
    }
  }

  private static Socket send(String text) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private static String rest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }
}
