package io.tidefs.internal.acceptance.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys.BlockWrite;
import org.apache.hadoop.hdfs.web.resources.DeleteOpParam;
import org.apache.hadoop.hdfs.web.resources.GetOpParam;
import org.apache.hadoop.hdfs.web.resources.PostOpParam;
import org.apache.hadoop.hdfs.web.resources.PutOpParam;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The gateway and a stock NameNode get the requests in {@code webhdfs-requests.txt}. */
@ExtendWith(SharedCluster.class)
class WebHdfsComparisonIT {
  private static final Pattern LINE = Pattern.compile("(\\S+) (\\S+)(?: ([<~!]) (.*))?");
  private static final long RECENT_MILLIS = 1_000_000_000_000L;

  /** Below these, only the names and types are the same on both sides. */
  private static final Set<String> OWN_VALUES =
      Set.of(
          "FsStatus",
          "Location",
          "blockId",
          "blockPoolId",
          "fileId",
          "generationStamp",
          "hosts",
          "locations",
          "message",
          "names",
          "topologyPaths");

  private record Step(String method, String target, String mark, String text) {
    static Step parse(String line) {
      Matcher parts = LINE.matcher(line);
      assertThat(parts.matches()).as(line).isTrue();
      return parts.group(3) == null
          ? new Step(parts.group(1), parts.group(2), "", "")
          : new Step(parts.group(1), parts.group(2), parts.group(3), parts.group(4));
    }

    /** The answer, and then the DataNode's if it names one. */
    List<Response> sendTo(String address) throws IOException {
      String user =
          target.contains("user.name=") ? "" : "&user.name=" + System.getProperty("user.name");
      Response first = Response.to(method, "http://" + address + "/webhdfs/v1" + target + user, "");
      String next =
          first.body().startsWith("{\"Location\"")
              ? first.json().get("Location").getAsString()
              : first.location();
      return next.isEmpty()
          ? List.of(first)
          : List.of(first, Response.to(method, next, mark.equals("<") ? text : ""));
    }
  }

  @Test
  void bothAnswerAlike(Cluster cluster, @TempDir File directory) throws IOException {
    String gateway = cluster.status().webhdfs();
    List<String> differences = new ArrayList<>();
    try (MiniDFSCluster stock = startHdfs(directory)) {
      String nameNode = "127.0.0.1:" + stock.getNameNode().getHttpAddress().getPort();
      for (Step step : steps()) {
        List<Response> ours = step.sendTo(gateway);
        List<Response> theirs = step.mark.equals("!") ? List.of() : step.sendTo(nameNode);
        if (!agree(step, ours, theirs)) {
          differences.add("%n%s%n  TideFS: %s%n  HDFS:   %s".formatted(step, ours, theirs));
        }
      }
    }

    assertThat(differences).isEmpty();
  }

  @Test
  void everyOperationIsSent() throws IOException {
    List<String> targets = steps().stream().map(step -> step.target + "&").toList();

    assertThat(
            Stream.of(
                    GetOpParam.Op.values(),
                    PutOpParam.Op.values(),
                    PostOpParam.Op.values(),
                    DeleteOpParam.Op.values())
                .flatMap(Stream::of)
                .map(op -> "op=" + op + "&")
                .filter(op -> targets.stream().noneMatch(target -> target.contains(op))))
        .isEmpty();
  }

  private static boolean agree(Step step, List<Response> ours, List<Response> theirs) {
    Response last = ours.get(ours.size() - 1);
    if (step.mark.equals("!")) {
      String[] expected = step.text.split(" ", 2);
      return last.status() == Integer.parseInt(expected[0]) && last.body().contains(expected[1]);
    }
    if (!essence(ours).equals(essence(theirs))) {
      return false;
    }
    return !step.mark.equals("~")
        || (last.body().contains(step.text)
            && theirs.get(theirs.size() - 1).body().contains(step.text));
  }

  private static List<List<Object>> essence(List<Response> responses) {
    return responses.stream().map(WebHdfsComparisonIT::essence).toList();
  }

  private static List<Object> essence(Response response) {
    if (response.body().isEmpty()) {
      return List.of(response.status());
    }
    return List.of(
        response.status(),
        response.mediaType(),
        response.mediaType().equals("application/json")
            ? essence(JsonParser.parseString(response.body()), false)
            : response.body());
  }

  private static JsonElement essence(JsonElement json, boolean onlyTypes) {
    if (json instanceof JsonObject object) {
      JsonObject fields = new JsonObject();
      object
          .asMap()
          .forEach(
              (name, value) ->
                  fields.add(name, essence(value, onlyTypes || OWN_VALUES.contains(name))));
      return fields;
    }
    if (json instanceof JsonArray array) {
      JsonArray items = new JsonArray();
      array.forEach(item -> items.add(essence(item, onlyTypes)));
      return items;
    }
    if (json instanceof JsonPrimitive value && onlyTypes) {
      return new JsonPrimitive(value.isNumber() ? "a number" : "a text");
    }
    boolean recent =
        json instanceof JsonPrimitive value
            && value.isNumber()
            && value.getAsLong() >= RECENT_MILLIS
            && value.getAsLong() < 10 * RECENT_MILLIS;
    return recent ? new JsonPrimitive("a recent time") : json;
  }

  private static List<Step> steps() throws IOException {
    try (InputStream in = WebHdfsComparisonIT.class.getResourceAsStream("webhdfs-requests.txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .map(Step::parse)
          .toList();
    }
  }

  private static MiniDFSCluster startHdfs(File directory) throws IOException {
    Configuration conf = new HdfsConfiguration();
    conf.setInt(DFSConfigKeys.DFS_REPLICATION_KEY, SharedCluster.DATANODES);
    conf.setLong(DFSConfigKeys.DFS_NAMENODE_MIN_BLOCK_SIZE_KEY, 0);
    conf.setBoolean(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY, false);
    // Or most files would take 400 ms to close.
    conf.setInt(BlockWrite.LOCATEFOLLOWINGBLOCK_INITIAL_DELAY_MS_KEY, 5);
    conf.setInt(BlockWrite.LOCATEFOLLOWINGBLOCK_RETRIES_KEY, 14);
    MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(conf, directory).numDataNodes(SharedCluster.DATANODES).build();
    cluster.waitActive();
    return cluster;
  }
}
