package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.FsckTarget;
import io.tidefs.internal.cli.cluster.LocalCluster;
import io.tidefs.internal.fsck.Fsck;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "fsck",
    description = "Check the namespace and its blocks. Exits with 0 only if they are sound.")
final class FsckCommand implements Callable<Integer> {
  private final LocalCluster cluster;

  @Spec CommandSpec spec = CommandSpec.create();

  @Option(names = "--repair", description = "Mend what can be mended without dropping data.")
  boolean repair;

  @Option(
      names = "--skip-checksums",
      description = "Read only the end of each replica. Faster, but misses changed bytes.")
  boolean skipChecksums;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description = "Check the file system with these settings, and not the local cluster.")
  @Nullable Path settings;

  FsckCommand(LocalCluster cluster) {
    this.cluster = cluster;
  }

  @Override
  public Integer call() throws IOException {
    Fsck fsck = new Fsck(repair, !skipChecksums, json);
    Fsck.Target target =
        settings == null
            ? new FsckTarget(cluster.root(), repair)
            : new RemoteFsckTarget(settings, repair);
    return fsck.run(target, spec.commandLine().getOut()) ? 0 : 1;
  }
}
