package io.tidefs.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Notes;
import io.tidefs.internal.protocol.message.Reply;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stock HDFS client, against a platform that gives one fixed answer. */
@Timeout(60)
class TideFsProxyProviderTest {
  private static final org.apache.hadoop.fs.Path PATH = new org.apache.hadoop.fs.Path("/a");

  private final Configuration conf = new Configuration();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer platform;
  private Path keyFile;
  private volatile int status = 200;
  private volatile String body =
      Invocation.Result.ENVELOPE
          .wrap(new Invocation.Result(new Reply.Done(), Notes.NONE, 0))
          .toString();

  @BeforeEach
  void startPlatform(@TempDir Path directory) throws IOException {
    platform = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    platform.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.add(
                exchange.getRequestURI()
                    + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            exchange.sendResponseHeaders(status, body.length());
            exchange.getResponseBody().write(body.getBytes(UTF_8));
          }
        });
    platform.start();
    keyFile = Files.writeString(directory.resolve("key"), "\uFEFFuuid:key\r\n");
    conf.set("dfs.nameservices", "tidefs");
    conf.set("dfs.client.failover.proxy.provider.tidefs", TideFsProxyProvider.class.getName());
    conf.set("tidefs.openwhisk.url", "http://127.0.0.1:" + platform.getAddress().getPort());
    conf.set("tidefs.openwhisk.auth-file", keyFile.toString());
  }

  @AfterEach
  void stopPlatform() {
    platform.stop(0);
  }

  @Test
  void invokesTheActionWithTheKey() throws IOException {
    conf.set("tidefs.openwhisk.namespace", "general");
    conf.set("tidefs.openwhisk.namespace.tidefs", "special");
    try (FileSystem fs = open()) {
      assertThat(fs.mkdirs(PATH)).isTrue();
    }
    assertThat(requests)
        .containsExactly(
            "/api/v1/namespaces/special/actions/tidefs-namenode-0?blocking=true&result=true"
                + " Basic dXVpZDprZXk=");
  }

  @ParameterizedTest
  @CsvSource({
    "401,denied,answered 401",
    "404,absent,tidefs-namenode-0",
    "200,<html>,no TideFS result"
  })
  void hadoopDoesNotRetryAFailureAsANewCall(int given, String text, String message)
      throws IOException {
    status = given;
    body = text;
    try (FileSystem fs = open()) {
      assertThatThrownBy(() -> fs.mkdirs(PATH)).hasMessageContaining(message);
    }
    assertThat(requests).hasSize(1);
  }

  @Test
  void anUnsupportedCallSaysSo() throws IOException {
    try (DistributedFileSystem fs = (DistributedFileSystem) open()) {
      assertThatThrownBy(() -> fs.allowSnapshot(PATH))
          .hasMessage("TideFS does not support allowSnapshot");
    }
  }

  @Test
  void namesASettingThatIsWrong() throws IOException {
    conf.set("tidefs.client.call-timeout", "1h");
    assertThatThrownBy(this::open)
        .isInstanceOf(IOException.class)
        .hasMessageContaining("tidefs.client.call-timeout");
    Files.writeString(keyFile, "hunter2");
    assertThatThrownBy(this::open)
        .hasMessageContaining("uuid:key")
        .hasMessageNotContaining("hunter2");
  }

  private FileSystem open() throws IOException {
    return FileSystem.newInstance(URI.create("hdfs://tidefs"), conf);
  }
}
