package io.tidefs.internal.bench.chaos;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.ShutdownGuard;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code bench chaos} command. */
@Command(
    name = "chaos",
    sortOptions = false,
    description =
        "Kills, freezes and cuts off the local cluster's processes under load, and checks that no"
            + " read is stale and no write is lost or doubled.")
public final class ChaosCommand implements Callable<Integer> {
  private static final String KINDS =
      "instances, store, shim, zookeeper, platform, connections or all";
  private static final String ALL = "all";
  private static final int MAX_SECONDS = 86_400;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      defaultValue = "600",
      description = "How long to go on striking (default: ${DEFAULT-VALUE}).")
  private int seconds;

  @Option(
      names = "--strike",
      paramLabel = "KIND",
      split = ",",
      defaultValue = ALL,
      description = KINDS + " (default: ${DEFAULT-VALUE}).")
  private List<String> kindNames = new ArrayList<>();

  @Option(
      names = "--store-command",
      paramLabel = "COMMAND",
      description =
          "Strike the store with this shell command. It should kill a node, and exit with 0 once"
              + " that is back.")
  private @Nullable String storeCommand;

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      defaultValue = "10",
      description = "The usual time from one strike to the next (default: ${DEFAULT-VALUE}).")
  private int interval;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides the calls and the strikes, but not their timing (default: random).")
  private long seed = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);

  @Option(names = "--json", paramLabel = "FILE", description = "Also write the report here.")
  private @Nullable Path jsonFile;

  @Spec CommandSpec spec = CommandSpec.create();

  private final Supplier<ClusterUnderTest> cluster;

  /** The cluster is not asked for before the flags have been checked. */
  public ChaosCommand(Supplier<ClusterUnderTest> cluster) {
    this.cluster = cluster;
  }

  @Override
  public Integer call() throws IOException {
    ChaosPlan plan = plan(new Flags(spec));
    ClusterUnderTest target = cluster.get();
    PrintWriter err = new PrintWriter(spec.commandLine().getErr(), true);
    try (ShutdownGuard guard = new ShutdownGuard();
        Journal journal = new Journal(target.logs(), err::println);
        ChaosRun run = new ChaosRun(target, plan, journal)) {
      try {
        return publish(run.run());
      } catch (InterruptedException | BenchFailure e) {
        err.println("chaos: " + BenchFailure.describe(e));
        return ExitCode.SOFTWARE;
      }
    }
  }

  private int publish(ChaosReport report) throws IOException {
    spec.commandLine().getOut().append(report.text()).flush();
    if (jsonFile != null) {
      Files.writeString(jsonFile, report.json());
    }
    return report.passed() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private ChaosPlan plan(Flags flags) {
    flags.require(
        spec.parent() == null
            || spec.parent().commandLine().getParseResult().matchedArgs().isEmpty(),
        "Flags go after `chaos`. Those of `bench` itself do not apply to it.");
    flags.requireWritable("--json", jsonFile);
    Set<StrikeKind> kinds = EnumSet.noneOf(StrikeKind.class);
    for (String name : kindNames) {
      Optional<StrikeKind> kind = StrikeKind.named(name);
      flags.require(
          kind.isPresent() || name.equals(ALL), "--strike takes " + KINDS + ", not '" + name + "'");
      kinds.addAll(kind.map(EnumSet::of).orElse(EnumSet.allOf(StrikeKind.class)));
    }
    flags.require(!kinds.isEmpty(), "--strike takes " + KINDS);
    flags.require(
        storeCommand == null || (!storeCommand.isBlank() && kinds.contains(StrikeKind.STORE)),
        "--store-command takes a command, and needs --strike to include store");
    return new ChaosPlan(
        flags.inRange("--seconds", seconds, 1, MAX_SECONDS),
        flags.inRange("--interval", interval, 1, 3600),
        seed,
        kinds,
        !kindNames.contains(ALL),
        storeCommand);
  }
}
