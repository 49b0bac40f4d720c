package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.load.Layout;
import io.tidefs.internal.bench.load.Schedule;
import io.tidefs.internal.bench.report.Results;
import java.io.IOException;

/**
 * The Spotify mix at a rate that jumps.
 *
 * @param killEvery the seconds between kills of an instance, or 0 for none
 * @param awaitIdle the most seconds to wait afterwards for the last instance to go, or 0 not to
 */
public record BurstPlan(
    Layout layout,
    int threads,
    int baseRate,
    int warmupSeconds,
    int seconds,
    int stepSeconds,
    long seed,
    int killEvery,
    int awaitIdle)
    implements Experiment {
  @Override
  public void run(Rig rig, Results ofHdfs) throws IOException, InterruptedException {
    rig.plant(layout);
    rig.keep(Results.ofBurst(new BurstRun(this, rig).run()).plus(ofHdfs));
  }

  Schedule schedule() {
    return Schedule.bursty(baseRate, warmupSeconds, seconds, stepSeconds, seed);
  }
}
