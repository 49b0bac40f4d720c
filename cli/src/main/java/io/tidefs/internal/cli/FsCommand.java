package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.LocalCluster;
import io.tidefs.internal.cli.cluster.ToolTarget;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.util.ToolRunner;
import picocli.CommandLine.Command;

@Command(name = FsCommand.NAME, description = "Run Hadoop's file system shell. Try `fs -help`.")
final class FsCommand implements Callable<Integer> {
  static final String NAME = "fs";

  private static final Set<String> NEED_NO_CLUSTER = Set.of("-help", "-usage");

  private final LocalCluster cluster;
  private final String[] args;

  FsCommand(LocalCluster cluster, String... args) {
    this.cluster = cluster;
    this.args = args;
  }

  @Override
  public Integer call() throws Exception {
    boolean asksForHelp = args.length == 0 || NEED_NO_CLUSTER.contains(args[0]);
    if (!asksForHelp) {
      cluster.diskShortage().ifPresent(shortage -> System.err.println("tidefs: " + shortage));
    }
    FsShell shell = new FsShell(asksForHelp ? new Configuration() : ToolTarget.direct(cluster));
    try {
      return ToolRunner.run(shell, args);
    } finally {
      shell.close();
    }
  }
}
