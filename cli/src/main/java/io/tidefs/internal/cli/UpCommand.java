package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.Installation;
import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

@Command(
    name = "up",
    description = "Start whatever is down, and return once a file can be written.",
    sortOptions = false,
    footer = {
      "",
      "Flags are remembered for the next `up`. The value \"embedded\" takes back",
      "--store, --zookeeper or --openwhisk."
    })
final class UpCommand extends Subcommand {
  // The cluster checks their values, since it reads remembered ones too.
  private static final List<Flag> FLAGS =
      List.of(
          new Flag("datanodes", "N", "DataNodes to run (default: 1)."),
          new Flag("deployments", "N", "NameNode actions that share the namespace (default: 1)."),
          new Flag("max-instances", "N", "The most instances of each deployment (default: 4)."),
          new Flag("idle-seconds", "N", "An instance's life after an invocation (default: 600)."),
          new Flag(
              "dead-seconds", "N", "The silence after which a DataNode is dead (default: 30)."),
          new Flag(
              "trash-minutes", "N", "How long `fs -rm` keeps files in the trash (default: 0)."),
          new Flag("coherence", "WAY", "How invalidations travel: direct (default) or zookeeper."),
          new Flag(
              "store",
              "JDBC_URL",
              "Use this database, as TIDEFS_STORE_USER with TIDEFS_STORE_PASSWORD."),
          new Flag("zookeeper", "HOSTS", "Use this ZooKeeper."),
          new Flag("openwhisk", "URL", "Use this OpenWhisk, with TIDEFS_OPENWHISK_AUTH as key."),
          new Flag("image", "NAME", "The image that OpenWhisk runs (default: tidefs/namenode)."),
          new Flag("runtime", "KIND", "Send OpenWhisk the jar, for this kind (default: none)."));

  private final LocalCluster cluster;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Tune the function, clients or the console. Repeatable; NAME= is the default.")
  private Map<String, String> settings = new HashMap<>();

  private record Flag(String name, String label, String help) {}

  private UpCommand(LocalCluster cluster) {
    this.cluster = cluster;
  }

  static CommandSpec withFlags(LocalCluster cluster) {
    CommandSpec command = CommandSpec.forAnnotatedObject(new UpCommand(cluster));
    for (Flag flag : FLAGS) {
      command.addOption(
          OptionSpec.builder("--" + flag.name())
              .type(String.class)
              .paramLabel(flag.label())
              .description(flag.help())
              .build());
    }
    return command;
  }

  private Map<String, String> givenFlags() {
    Map<String, String> given = new HashMap<>();
    for (Flag flag : FLAGS) {
      String value = spec.findOption(flag.name()).getValue();
      if (value != null) {
        given.put(flag.name(), value);
      }
    }
    settings.forEach((name, value) -> given.put(LocalCluster.SETTING_PREFIX + name, value));
    return given;
  }

  @Override
  void run(PrintWriter out) throws IOException {
    long began = System.nanoTime();
    cluster.up(
        Installation.current(),
        givenFlags(),
        step -> out.printf(Locale.ROOT, "%5.1f s  %s%n", (System.nanoTime() - began) / 1e9, step));

    String tidefs = quoted(System.getProperty("tidefs.command", "tidefs"));
    out.printf("%nTideFS is up at hdfs://tidefs, with its state in %s.%n", cluster.root());
    out.printf("Its console is at %s%n%nTry:%n%n", cluster.status().console());
    if (System.getenv(LocalCluster.DIRECTORY_VARIABLE) != null) {
      out.printf(
          "  export %s=%s%n", LocalCluster.DIRECTORY_VARIABLE, quoted(cluster.root().toString()));
    }
    out.printf("  %s fs -mkdir -p /demo%n", tidefs);
    out.printf("  echo hello | %s fs -put -f - /demo/hello.txt%n", tidefs);
    out.printf("  %s fs -ls -R /demo%n", tidefs);
    out.printf("  %s status%n", tidefs);
    out.printf("  %s down%n", tidefs);
  }

  /** The text as one word of a shell command. */
  static String quoted(String text) {
    return text.matches("[\\w./@%+=:,-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
