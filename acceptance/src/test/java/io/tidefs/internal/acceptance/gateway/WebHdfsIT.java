package io.tidefs.internal.acceptance.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URL;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plain HTTP, as curl would send it. */
@ExtendWith(SharedCluster.class)
class WebHdfsIT {
  private static final String SUPERUSER = "&user.name=" + System.getProperty("user.name");

  private static String base;
  private static FileSystem direct;

  private record Response(int status, String location, String body) {
    JsonObject json() {
      return JsonParser.parseString(body).getAsJsonObject();
    }

    String field(String object, String name) {
      return json().getAsJsonObject(object).get(name).getAsString();
    }
  }

  @BeforeAll
  static void connect(Cluster cluster) throws IOException {
    base = "http://" + cluster.status().webhdfs() + "/webhdfs/v1/web";
    direct = cluster.connect();
    direct.mkdirs(new Path("/web"));
  }

  @AfterAll
  static void disconnect() throws IOException {
    direct.delete(new Path("/web"), true);
    direct.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "a b", "a+b", "100%", "%41%2B", "é日本😀", "k=v;x&y?z#"})
  void aFileKeepsItsNameAndBytes(String name) throws IOException {
    String encoded = URLEncoder.encode(name, UTF_8);
    String file = "/names/" + encoded.replace("+", "%20");

    Response first = admin("PUT", file + "?op=CREATE&permission=640");
    assertThat(first.status).isEqualTo(307);
    assertThat(http("PUT", first.location, "hello, world").status).isEqualTo(201);

    FileStatus status = direct.getFileStatus(new Path("/web/names/" + name));
    assertThat(status.getPermission().toOctal()).isEqualTo((short) 640);
    assertThat(status.getReplication()).isEqualTo((short) SharedCluster.DATANODES);
    assertThat(names(admin("GET", "/names?op=LISTSTATUS").json())).contains(name);
    assertThat(read(file, "&offset=7&length=3")).isEqualTo("wor");
    assertThat(admin("PUT", file + "?op=RENAME&destination=/web/" + encoded).body)
        .isEqualTo("{\"boolean\":true}");
    assertThat(direct.delete(new Path("/web/" + name), false)).isTrue();
  }

  @Test
  void aBarePlusInAPathIsAPlus() throws IOException {
    admin("PUT", "/c++?OP=mkdirs");

    assertThat(direct.getFileStatus(new Path("/web/c++")).isDirectory()).isTrue();
  }

  @Test
  void noredirectGivesTheSecondStepAsJson() throws IOException {
    Response first = admin("PUT", "/json?op=CREATE&noredirect=true");

    assertThat(first.status).isEqualTo(200);
    assertThat(http("PUT", first.json().get("Location").getAsString(), "x").status).isEqualTo(201);
    assertThat(read("/json", "")).isEqualTo("x");
  }

  @Test
  void failuresHaveTheStatusAndBodyOfHdfs() throws IOException {
    admin("PUT", "/full/child?op=MKDIRS");

    assertFailure(admin("GET", "/none?op=OPEN"), 404, "java.io.FileNotFoundException");
    assertFailure(admin("GET", "/none?op=LISTSTATUS"), 404, "java.io.FileNotFoundException");
    assertFailure(admin("GET", "/full?op=OPEN"), 404, "java.io.FileNotFoundException");
    assertFailure(
        admin("DELETE", "/full?op=DELETE"),
        403,
        "org.apache.hadoop.fs.PathIsNotEmptyDirectoryException");
    assertFailure(admin("PUT", "/a:b?op=CREATE"), 400, "org.apache.hadoop.fs.InvalidPathException");
    assertFailure(admin("GET", "?op=LISTSTATUS&doas=ann"), 403, "java.lang.SecurityException");
    Response tooLong = admin("PUT", "/" + "n".repeat(256) + "?op=MKDIRS");
    assertThat(tooLong.field("RemoteException", "exception"))
        .isEqualTo("PathComponentTooLongException");
    assertThat(tooLong.field("RemoteException", "message")).contains("/web", "255", "256");
    Response anonymous = http("PUT", base + "/mine?op=MKDIRS", "");
    assertFailure(anonymous, 403, "org.apache.hadoop.security.AccessControlException");
    assertThat(anonymous.field("RemoteException", "message")).contains("dr.who");
  }

  @Test
  void theSecondStepIsMadeAsTheSameUser() throws IOException {
    admin("PUT", "/ann?op=MKDIRS");
    admin("PUT", "/ann?op=SETOWNER&owner=ann");

    String ann = http("PUT", base + "/ann/f?op=CREATE&user.name=ann", "").location;
    String bob = http("PUT", base + "/ann/g?op=CREATE&user.name=bob", "").location;

    assertThat(http("PUT", ann, "").status).isEqualTo(201);
    assertThat(admin("GET", "/ann/f?op=GETFILESTATUS").field("FileStatus", "owner"))
        .isEqualTo("ann");
    assertThat(http("PUT", bob, "").status).isEqualTo(403);
  }

  @Test
  void listsADirectoryOfSeveralPages() throws IOException {
    List<String> names = IntStream.range(0, 1100).mapToObj("%04d"::formatted).toList();
    names.parallelStream().forEach(WebHdfsIT::mkdirInLarge);

    assertThat(names(admin("GET", "/large?op=LISTSTATUS").json())).isEqualTo(names);
    JsonObject rest =
        admin("GET", "/large?op=LISTSTATUS_BATCH&startAfter=1097")
            .json()
            .getAsJsonObject("DirectoryListing");
    assertThat(names(rest.getAsJsonObject("partialListing"))).containsExactly("1098", "1099");
    assertThat(rest.get("remainingEntries").getAsInt()).isZero();
  }

  private static void mkdirInLarge(String name) {
    try {
      direct.mkdirs(new Path("/web/large/" + name));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static void assertFailure(Response response, int status, String javaClass) {
    assertThat(response.status).as(response.body).isEqualTo(status);
    assertThat(response.field("RemoteException", "javaClassName")).isEqualTo(javaClass);
    assertThat(javaClass).endsWith("." + response.field("RemoteException", "exception"));
  }

  private static List<String> names(JsonObject listing) {
    return listing.getAsJsonObject("FileStatuses").getAsJsonArray("FileStatus").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(entry -> entry.get("pathSuffix").getAsString())
        .toList();
  }

  private static String read(String file, String range) throws IOException {
    return http("GET", admin("GET", file + "?op=OPEN" + range).location, "").body;
  }

  private static Response admin(String method, String target) throws IOException {
    return http(method, base + target + SUPERUSER, "");
  }

  private static Response http(String method, String url, String body) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) new URL(url).openConnection();
    try {
      connection.setRequestMethod(method);
      connection.setInstanceFollowRedirects(false);
      if (method.startsWith("P")) {
        connection.setDoOutput(true);
        connection.getOutputStream().write(body.getBytes(UTF_8));
      }
      int status = connection.getResponseCode();
      InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream();
      return new Response(
          status, connection.getHeaderField("Location"), new String(in.readAllBytes(), UTF_8));
    } finally {
      connection.disconnect();
    }
  }
}
