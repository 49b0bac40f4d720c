package io.tidefs.internal.acceptance.programs;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Command;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/**
 * A module of {@code acceptance/programs}, set up to have a cluster as its default file system. Its
 * JVMs have the dependencies that Maven resolved for it, and log into the cluster's {@code logs}.
 */
final class Program {
  static final String MODULES = "acceptance.programs";

  // Spark's and HBase's launch scripts open these, and more, on Java 17.
  private static final List<String> OPENED_PACKAGES =
      List.of(
          "java.lang",
          "java.lang.invoke",
          "java.lang.reflect",
          "java.net",
          "java.nio",
          "java.util",
          "java.util.concurrent",
          "jdk.internal.misc",
          "sun.nio.ch");

  private final String name;
  private final String fileSystem;
  private final Path target;
  private final Path scratch;
  private final Path conf;
  private final Path logs;
  private final List<String> classPath = new ArrayList<>();

  Program(String module, Route route, Cluster cluster, Path scratch) throws IOException {
    this.name = module + "-" + route.name().toLowerCase(Locale.ROOT);
    this.fileSystem = "hdfs://" + (route == Route.JAR ? "tidefs" : cluster.status().gateway());
    this.target = Path.of(System.getProperty(MODULES), module, "target");
    this.scratch = scratch;
    this.conf = Files.createDirectory(scratch.resolve("conf"));
    this.logs = cluster.directory().resolve("logs");
    classPath.add(conf.toString());
    classPath.add(jar().toString());
    classPath.add(Files.readString(target.resolve("class-path.txt")));
    if (route == Route.JAR) {
      classPath.add(cluster.directory().resolve("conf").toString());
      classPath.add(cluster.tidefs("classpath").output().strip());
    } else {
      configure("core-site.xml", Map.of("fs.defaultFS", fileSystem));
      configure("hdfs-site.xml", Map.of("dfs.replication", "" + SharedCluster.DATANODES));
    }
  }

  /** The URI by which this program knows the cluster. */
  String fileSystem() {
    return fileSystem;
  }

  /** A path in the cluster that no other program or route uses. */
  String home() {
    return "/" + name;
  }

  Path jar() {
    return target.resolve("program.jar");
  }

  /** Puts a file of Hadoop's settings on the class path. */
  void configure(String file, Map<String, String> settings) throws IOException {
    Configuration site = new Configuration(false);
    settings.forEach(site::set);
    try (Writer out = Files.newBufferedWriter(conf.resolve(file))) {
      site.writeXml(out);
    }
  }

  /** Runs a main class that has to succeed, and not by getting round a refused call. */
  Command run(String step, String... mainAndArguments) throws IOException {
    Command command = Command.run(java(mainAndArguments));
    Files.writeString(log(step), command.err());
    command.output();
    assertNothingWasRefused(command.err());
    return command;
  }

  Server start(String step, String... mainAndArguments) throws IOException {
    return new Server(java(mainAndArguments), log(step));
  }

  static void assertNothingWasRefused(String log) {
    assertThat(log.lines().filter(line -> line.contains("TideFS does not support"))).isEmpty();
  }

  private Path log(String step) {
    return logs.resolve(name + "-" + step + ".log");
  }

  private ProcessBuilder java(String... mainAndArguments) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(List.of("-Xmx1g", "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + scratch));
    OPENED_PACKAGES.forEach(
        opened -> words.add("--add-opens=java.base/" + opened + "=ALL-UNNAMED"));
    words.addAll(List.of(mainAndArguments));
    ProcessBuilder java = new ProcessBuilder(words).directory(scratch.toFile());
    // As an argument, it would bury the message of any failure.
    java.environment().put("CLASSPATH", String.join(File.pathSeparator, classPath));
    return java;
  }
}
