package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Arrays;

/** Where {@code scripts/tidefs} enters. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.setProperty("log4j.configuration", "io/tidefs/internal/cli/command-log4j.properties");
    System.setProperty("tidefs.log.level", System.getenv().getOrDefault("TIDEFS_LOG_LEVEL", "OFF"));
    System.exit(run(args, new LocalCluster(System.getenv())));
  }

  static int run(String[] args, LocalCluster cluster) {
    if (args.length == 0 || !args[0].equals(FsCommand.NAME)) {
      return TideFsCommand.commandLine(cluster).execute(args);
    }
    // No parser sees these arguments, so none can claim one, and the shell starts sooner.
    try {
      return new FsCommand(cluster, Arrays.copyOfRange(args, 1, args.length)).call();
    } catch (Exception e) {
      return Failures.report(e, new PrintWriter(System.err, true, Charset.defaultCharset()));
    }
  }
}
