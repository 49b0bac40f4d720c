package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.tools.DFSAdmin;
import org.apache.hadoop.util.ToolRunner;
import picocli.CommandLine.Command;

@Command(
    name = DfsAdminCommand.NAME,
    description = "Run Hadoop's administration tool. Try `dfsadmin -report`.")
final class DfsAdminCommand implements Callable<Integer> {
  static final String NAME = "dfsadmin";

  private final LocalCluster cluster;
  private final String[] args;

  DfsAdminCommand(LocalCluster cluster, String... args) {
    this.cluster = cluster;
    this.args = args;
  }

  @Override
  public Integer call() throws Exception {
    boolean asksForHelp = args.length == 0 || args[0].equals("-help");
    // Given a nameservice, the tool would treat the cluster as a set of NameNodes.
    DFSAdmin admin =
        new DFSAdmin(asksForHelp ? new Configuration() : cluster.gatewayConfiguration());
    try {
      return ToolRunner.run(admin, args);
    } finally {
      admin.close();
    }
  }
}
