package io.tidefs.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.protocol.settings.Browsing;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.row.Entry;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsoleTest {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private Fixture console;

  @BeforeEach
  void start() throws IOException {
    console = new Fixture(Browsing.PUBLIC);
  }

  @AfterEach
  void stop() {
    console.close();
  }

  @Test
  void metricsKeepTheCountsOfInstancesThatHaveGone() throws Exception {
    console.addDatanode("a\"b\nc");
    console.reportHits(1, 1, 30);
    console.reportHits(2, 1, 12);
    console.tick();
    String series = "{deployment=\"1\",kind=\"cached_read\"";
    String[] counts = {
      "tidefs_calls_total{deployment=\"1\",op=\"getFileInfo\",outcome=\"ok\"} 42.0",
      "tidefs_cache_hits_total{deployment=\"1\"} 42.0",
      "# TYPE tidefs_call_duration_seconds histogram",
      "tidefs_call_duration_seconds_bucket" + series + ",le=\"1.0E-5\"} 0",
      "tidefs_call_duration_seconds_bucket" + series + ",le=\"2.5E-5\"} 42",
      "tidefs_call_duration_seconds_bucket" + series + ",le=\"+Inf\"} 42",
      "tidefs_call_duration_seconds_sum" + series + "} 8.4E-4"
    };
    assertThat(get("metrics").body().lines())
        .contains(counts)
        .contains(
            "tidefs_store_up 1.0",
            "tidefs_instances{deployment=\"0\"} 0.0",
            "tidefs_instances{deployment=\"1\"} 2.0",
            "tidefs_datanodes{state=\"live\"} 1.0",
            "tidefs_datanode_used_bytes{datanode=\"a\\\"b\\nc:9866\",uuid=\"uuid\"} 1024.0");

    console.millis.addAndGet(60_000);
    console.tick();
    assertThat(get("metrics").body().lines())
        .contains(counts)
        .contains(
            "tidefs_instances{deployment=\"1\"} 0.0", "tidefs_datanodes{state=\"stale\"} 1.0");

    console.storeIsAway = true;
    console.tick();
    assertThat(get("metrics").body().lines()).contains(counts).contains("tidefs_store_up 0.0");
  }

  @Test
  void historyHasRatesAndQuantilesForAnHour() {
    for (int i = 0; i < 2000; i++) {
      console.reportHits(1, 1, 100);
      console.tick();
    }
    List<History.Point> points = console.sampler.history().since(0, 4000);

    assertThat(points).hasSize(901);
    History.Point last = points.get(900);
    assertThat(last.instances()).containsExactly(0, 1);
    assertThat(last.reads()).isEqualTo(50);
    assertThat(last.cacheHits()).isEqualTo(1);
    assertThat(last.readLatency().median()).isBetween(17.4e-6, 17.6e-6);
    assertThat(last.readLatency().p99()).isBetween(24.8e-6, 24.9e-6);
    assertThat(last.writeLatency()).isNull();
  }

  @Test
  void listsWhatAStrangerCouldList() throws Exception {
    long passage = console.addDirectory(Entry.ROOT_ID, "passage", 0711);
    console.addFile(console.addDirectory(passage, "open", 0755), "notes", "ann");
    console.addDirectory(console.addDirectory(Entry.ROOT_ID, "shut", 0750), "open", 0755);

    assertThat(get("api/files?path=/passage/open").body()).contains("\"notes\"");
    for (String path : List.of("/passage", "/shut", "/shut/open", "/shut/absent")) {
      assertThat(get("api/files?path=" + path).statusCode()).as(path).isEqualTo(403);
    }
  }

  @ParameterizedTest
  @CsvSource({"ALL, /shut, 200", "NONE, /, 403"})
  void aSettingOpensOrClosesTheBrowser(Browsing browsing, String path, int status)
      throws Exception {
    console.close();
    console = new Fixture(browsing);
    console.addDirectory(Entry.ROOT_ID, "shut", 0700);
    assertThat(get("api/files?path=" + path).statusCode()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "api/files?path=relative, 400, Invalid path",
    "api/files?path=/a/../b, 400, Invalid path",
    "api/files?path=/absent/x, 404, /absent does not exist",
    "api/files?path=/file/x, 404, /file is a file",
    "api/overview?minutes=0, 400, from 1 to 60",
    "api/overview?minutes=x, 400, from 1 to 60",
    "Site.class, 404, no such page"
  })
  void saysWhatIsWrongWithARequest(String address, int status, String cause) throws Exception {
    console.addFile(Entry.ROOT_ID, "file", "ann");
    HttpResponse<String> response = get(address);
    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(response.body()).contains(cause);
  }

  @Test
  void anOutageFailsNoProbeAndShowsNothingOfTheStore() throws Exception {
    console.storeIsAway = true;
    console.tick();

    assertThat(get("health").statusCode()).isEqualTo(200);
    assertThat(get("api/files").statusCode()).isEqualTo(503);
    for (String address : List.of("api/files", "api/overview", "metrics")) {
      assertThat(get(address).body()).doesNotContain("hunter2");
    }
  }

  @Test
  void namesAMissingSetting() {
    assertThatThrownBy(
            () -> Console.start(new Settings(Map.of("tidefs.console.address", "127.0.0.1:0")::get)))
        .hasMessageContaining("tidefs.store.url is missing");
  }

  private HttpResponse<String> get(String address) throws Exception {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create(console.url() + address)).build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
