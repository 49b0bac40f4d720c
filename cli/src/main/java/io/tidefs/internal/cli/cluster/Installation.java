package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.cli.service.PropertiesText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The built checkout that this command runs from. */
public record Installation(Path home) {
  /** The one that the launcher has named. */
  public static Installation current() {
    String home = System.getProperty("tidefs.home");
    if (home == null) {
      throw new ClusterException("Run this command through scripts/tidefs.");
    }
    return new Installation(Path.of(home));
  }

  public Path clientJar() {
    return built("dfs-client/target/tidefs-client.jar");
  }

  Path functionJar() {
    return built("namenode-function/target/tidefs-namenode.jar");
  }

  Path cliJar() {
    return built("cli/target/tidefs-cli.jar");
  }

  /** Changes whenever the code that services run is built again. */
  String buildStamp() throws IOException {
    return Files.getLastModifiedTime(cliJar()) + " " + Files.getLastModifiedTime(functionJar());
  }

  /**
   * The start of a command line: this JVM's {@code java}, and the flags for that kind of process.
   */
  List<String> java(String role) throws IOException {
    Map<String, String> flags = PropertiesText.read(home.resolve("config/jvm.properties"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    for (String key : List.of("all", role)) {
      String line = flags.getOrDefault(key, "").strip();
      if (!line.isEmpty()) {
        command.addAll(List.of(line.split("\\s+")));
      }
    }
    return command;
  }

  private Path built(String name) {
    Path jar = home.resolve(name);
    if (!Files.isRegularFile(jar)) {
      throw new ClusterException(jar + " is missing. Build it with `mvn package`.");
    }
    return jar;
  }
}
