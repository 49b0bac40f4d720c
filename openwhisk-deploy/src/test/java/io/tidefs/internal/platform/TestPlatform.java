package io.tidefs.internal.platform;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** A local platform with {@link Probe} as its image "echo", and a client for it. */
public final class TestPlatform extends PlatformApi {
  public static final String AUTH = "user:key";
  static final int MAX_IN_FLIGHT = 6;

  private final LocalPlatform platform;
  private final InstanceRecords records;

  public TestPlatform(Path directory) throws IOException {
    this(directory, LONG);
  }

  public TestPlatform(Path directory, Map<String, JsonObject> actions) throws IOException {
    this(LocalPlatform.start(config(directory, LONG), actions), directory);
  }

  TestPlatform(Path directory, Duration idle) throws IOException {
    this(LocalPlatform.start(config(directory, idle), Map.of()), directory);
  }

  private TestPlatform(LocalPlatform platform, Path directory) {
    super(platform.url(), AUTH, "echo", "");
    this.platform = platform;
    this.records = new InstanceRecords(directory.resolve("records"));
  }

  private static PlatformConfig config(Path directory, Duration idle) {
    List<String> echo =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Probe.class.getName());
    return new PlatformConfig(
        0,
        AUTH,
        Map.of("echo", echo, "crash", List.of("false")),
        1024,
        MAX_IN_FLIGHT,
        LONG,
        idle,
        Duration.ofMillis(200),
        directory.resolve("records"),
        directory.resolve("logs"));
  }

  List<Long> pids() throws IOException {
    return records.running().stream().map(entry -> entry.process().pid()).toList();
  }

  @Override
  public void close() throws IOException {
    platform.close();
  }
}
