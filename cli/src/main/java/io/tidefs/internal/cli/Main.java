package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** Where {@code scripts/tidefs} enters. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    boolean serves = args.length > 0 && args[0].equals(ServeCommand.NAME);
    System.setProperty(
        "log4j.configuration",
        "io/tidefs/internal/cli/" + (serves ? "serve" : "command") + "-log4j.properties");
    System.setProperty(
        "tidefs.log.level",
        System.getenv().getOrDefault("TIDEFS_LOG_LEVEL", serves ? "INFO" : "OFF"));
    System.exit(run(args, new LocalCluster(System.getenv())));
  }

  static int run(String[] args, LocalCluster cluster) {
    return switch (args.length == 0 ? "" : args[0]) {
      case FsCommand.NAME -> runHadoopTool(new FsCommand(cluster, afterFirst(args)));
      case DfsAdminCommand.NAME -> runHadoopTool(new DfsAdminCommand(cluster, afterFirst(args)));
      default -> TideFsCommand.commandLine(cluster).execute(args);
    };
  }

  // No parser sees the tool's arguments, so none can claim one, and it starts sooner.
  private static int runHadoopTool(Callable<Integer> tool) {
    try {
      return tool.call();
    } catch (Exception e) {
      return Failures.report(e, new PrintWriter(System.err, true, Charset.defaultCharset()));
    }
  }

  private static String[] afterFirst(String[] args) {
    return Arrays.copyOfRange(args, 1, args.length);
  }
}
