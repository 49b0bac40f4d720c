package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.LocalCluster;
import io.tidefs.internal.cli.cluster.ToolTarget;
import java.util.Locale;
import java.util.Set;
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

  // They look for a NameNode's web server or its other protocols, and would not say why they fail.
  private static final Set<String> UNSUPPORTED =
      Set.of(
          "-fetchImage",
          "-refresh",
          "-refreshCallQueue",
          "-refreshServiceAcl",
          "-refreshSuperUserGroupsConfiguration",
          "-refreshUserToGroupsMappings");

  private static final Set<String> SAFE_MODE_ACTIONS =
      Set.of("enter", "leave", "get", "wait", "forceexit");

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
        new Admin(asksForHelp ? new Configuration() : ToolTarget.throughGateway(cluster));
    try {
      return ToolRunner.run(admin, args);
    } finally {
      admin.close();
    }
  }

  private static final class Admin extends DFSAdmin {
    Admin(Configuration conf) {
      super(conf);
    }

    /** Hadoop's generic options have been taken off by now. */
    @Override
    public int run(String[] words) {
      if (words.length > 0 && UNSUPPORTED.contains(words[0])) {
        System.err.println(words[0].substring(1) + ": TideFS does not support this command");
        return -1;
      }
      int exitCode = super.run(words);
      // Hadoop prints its usage and reports success, so a script would take the switch for thrown.
      boolean mistyped =
          words.length == 2
              && words[0].equals("-safemode")
              && !SAFE_MODE_ACTIONS.contains(words[1].toLowerCase(Locale.ROOT));
      return mistyped ? -1 : exitCode;
    }
  }
}
