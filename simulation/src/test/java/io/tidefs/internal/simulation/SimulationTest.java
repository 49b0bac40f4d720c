package io.tidefs.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code -Dseeds=N} and {@code -Dfirst-seed=N} choose the runs. A single seed prints its trace. */
class SimulationTest {
  private static final long SEEDS = Long.getLong("seeds", 2000);
  private static final long FIRST_SEED = Long.getLong("first-seed", 1);

  /** Only a thread that blocks outside the scheduler's sight can take this long. */
  private static final Duration HANG = Duration.ofMinutes(1);

  @Test
  void everyHistoryIsLinearizable() {
    LongStream.range(FIRST_SEED, FIRST_SEED + SEEDS).parallel().forEach(SimulationTest::check);
    System.out.println(SEEDS + " seeds from " + FIRST_SEED + " found no violation");
  }

  @Test
  void aSeedReplaysEventForEventInFreshlyLoadedCode(@TempDir Path noEdits) throws Exception {
    Variant copy = new Variant(noEdits);
    for (long seed = 1; seed <= 30; seed++) {
      List<String> first = new ArrayList<>();
      List<String> second = new ArrayList<>();
      Simulation.run(seed, first::add);
      copy.run(seed, second::add);
      assertThat(second).as("seed " + seed).hasSizeGreaterThan(100).isEqualTo(first);
    }
  }

  private static void check(long seed) {
    Consumer<String> trace = SEEDS == 1 ? System.out::println : null;
    String replay = "Replay it with -Dseeds=1 -Dfirst-seed=" + seed;
    assertTimeoutPreemptively(HANG, () -> Simulation.run(seed, trace), replay)
        .ifPresent(fault -> fail("Seed %d failed. %s%n%s", seed, replay, fault));
  }
}
