package io.tidefs.internal.acceptance.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.regex.Pattern;

/** Asks a cluster's console what a browser or Prometheus would. */
public final class ConsoleClient {
  private final URI address;

  public ConsoleClient(Cluster cluster) throws IOException {
    address = URI.create(cluster.status().console());
  }

  public String get(String page) throws IOException {
    try (InputStream in = address.resolve(page).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** The sum of the metrics whose names and labels match a pattern. */
  public long sum(String series) throws IOException {
    return Pattern.compile("(?m)^" + series + " (\\S+)$")
        .matcher(get("metrics"))
        .results()
        .mapToLong(line -> (long) Double.parseDouble(line.group(1)))
        .sum();
  }

  /** Waits until the console shows all that the store holds now. */
  public void awaitNewSample() throws Exception {
    long now = System.currentTimeMillis();
    Eventually.holds(
        () -> {
          JsonObject cluster =
              JsonParser.parseString(get("api/overview"))
                  .getAsJsonObject()
                  .getAsJsonObject("cluster");
          assertThat(cluster == null ? 0 : cluster.get("at").getAsLong()).isGreaterThan(now);
        });
  }
}
