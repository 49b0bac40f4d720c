package io.tidefs.internal.acceptance.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.IOException;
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
    assertThat(first.status()).isEqualTo(307);
    assertThat(Response.to("PUT", first.location(), "hello, world").status()).isEqualTo(201);

    FileStatus status = direct.getFileStatus(new Path("/web/names/" + name));
    assertThat(status.getPermission().toOctal()).isEqualTo((short) 640);
    assertThat(status.getReplication()).isEqualTo((short) SharedCluster.DATANODES);
    assertThat(names(admin("GET", "/names?op=LISTSTATUS").json())).contains(name);
    assertThat(read(file, "&offset=7&length=3")).isEqualTo("wor");
    assertThat(admin("PUT", file + "?op=RENAME&destination=/web/" + encoded).body())
        .isEqualTo("{\"boolean\":true}");
    assertThat(direct.delete(new Path("/web/" + name), false)).isTrue();
  }

  @Test
  void aNameThatIsTooLongIsToldTheLimit() throws IOException {
    Response tooLong = admin("PUT", "/" + "n".repeat(256) + "?op=MKDIRS");

    assertThat(tooLong.field("RemoteException", "exception"))
        .isEqualTo("PathComponentTooLongException");
    assertThat(tooLong.field("RemoteException", "message")).contains("/web", "255", "256");
  }

  @Test
  void aClientWithNoNameIsNobodySpecial() throws IOException {
    Response anonymous = Response.to("PUT", base + "/mine?op=MKDIRS", "");

    assertThat(anonymous.status()).isEqualTo(403);
    assertThat(anonymous.field("RemoteException", "message")).contains("dr.who");
  }

  @Test
  void theSecondStepIsMadeAsTheSameUser() throws IOException {
    admin("PUT", "/ann?op=MKDIRS");
    admin("PUT", "/ann?op=SETOWNER&owner=ann");

    String ann = Response.to("PUT", base + "/ann/f?op=CREATE&user.name=ann", "").location();
    String bob = Response.to("PUT", base + "/ann/g?op=CREATE&user.name=bob", "").location();

    assertThat(Response.to("PUT", ann, "").status()).isEqualTo(201);
    assertThat(admin("GET", "/ann/f?op=GETFILESTATUS").field("FileStatus", "owner"))
        .isEqualTo("ann");
    assertThat(Response.to("PUT", bob, "").status()).isEqualTo(403);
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

  private static List<String> names(JsonObject listing) {
    return listing.getAsJsonObject("FileStatuses").getAsJsonArray("FileStatus").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(entry -> entry.get("pathSuffix").getAsString())
        .toList();
  }

  private static String read(String file, String range) throws IOException {
    return Response.to("GET", admin("GET", file + "?op=OPEN" + range).location(), "").body();
  }

  private static Response admin(String method, String target) throws IOException {
    return Response.to(method, base + target + SUPERUSER, "");
  }
}
