package io.tidefs.internal.cli;

import io.tidefs.internal.backup.hdfs.HdfsNamespace;
import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = "Take over the namespace of a stopped HDFS, whose DataNodes can then join.")
final class ImportCommand extends Subcommand {
  @Mixin private final StoreChoice store;

  @Parameters(
      paramLabel = "SOURCE",
      description = "A name directory, or an fsimage with the NameNode's VERSION file beside it.")
  private Path source = Path.of("");

  @Option(names = "--check", description = "Only report what cannot be carried over.")
  private boolean onlyCheck;

  @Option(
      names = "--edits",
      paramLabel = "DIR",
      description = "Look for edit logs here too, as in a JournalNode's directory. Repeatable.")
  private List<Path> edits = new ArrayList<>();

  @Option(
      names = "--scratch",
      paramLabel = "DIR",
      description = "Where to index the image (default: ${DEFAULT-VALUE}).")
  private Path scratch = Path.of(System.getProperty("java.io.tmpdir"));

  ImportCommand(LocalCluster cluster) {
    this.store = new StoreChoice(cluster);
  }

  @Override
  void run(PrintWriter out) throws IOException {
    Consumer<String> progress = spec.commandLine().getErr()::println;
    HdfsNamespace.Places places = new HdfsNamespace.Places(source, edits, scratch);
    try (HdfsNamespace hdfs = HdfsNamespace.check(places, progress, out::println)) {
      if (onlyCheck) {
        out.println("The image's " + hdfs.size() + " can be imported.");
      } else {
        String shim =
            store.restore(hdfs, progress).map(address -> "hdfs://" + address).orElse("the shim");
        out.printf(
            "Imported %s. Start HDFS's DataNodes with %s as their NameNode.%n", hdfs.size(), shim);
      }
    }
  }
}
