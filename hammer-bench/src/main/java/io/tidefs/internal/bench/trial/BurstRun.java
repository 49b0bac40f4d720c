package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.fork.Order;
import io.tidefs.internal.bench.load.Pace;
import io.tidefs.internal.bench.load.Sample;
import io.tidefs.internal.bench.load.Schedule;
import io.tidefs.internal.bench.load.Workload;
import io.tidefs.internal.bench.report.Burst;
import io.tidefs.internal.bench.report.Cost;
import io.tidefs.internal.bench.report.Latency;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** One bursty run on one system, and the fall to zero after it. */
final class BurstRun {
  private static final int OVERTIME_SECONDS = 30;

  private final BurstPlan plan;
  private final Rig rig;
  private final Schedule schedule;
  private final Drive drive;
  private final List<Burst.Second> timeline = new ArrayList<>();
  private Sample warmup = Sample.none();
  private Sample measured = Sample.none();
  private int kills;

  BurstRun(BurstPlan plan, Rig rig) {
    this.plan = plan;
    this.rig = rig;
    schedule = plan.schedule();
    drive = rig.drive(Workload.SPOTIFY, plan.layout(), plan.threads(), new Pace(schedule, true));
  }

  Burst run() throws IOException, InterruptedException {
    Sample sample;
    do {
      sample = drive.next();
      take(sample);
    } while (!sample.last() && now() < plan.seconds() + OVERTIME_SECONDS);
    int loadEnd = now();
    drive.finish();
    Burst.Platform platform =
        rig.cluster().isEmpty() ? null : watchPlatform(rig.cluster().get(), loadEnd);
    Sample all = warmup.then(measured);
    return new Burst(
        rig.system(),
        new Burst.Shape(
            plan.baseRate(),
            plan.seconds(),
            plan.seed(),
            plan.threads(),
            rig.workersFor(plan.threads())),
        measured.operations(),
        all.failed(),
        all.firstFailure(),
        schedule.operations() - all.operations() - all.failed(),
        Latency.of(measured.micros()),
        measured.counts().cacheHits(),
        platform,
        timeline);
  }

  /** Seconds since the warm-up ended. */
  private int now() {
    return drive.second() - plan.warmupSeconds();
  }

  private void take(Sample sample) throws IOException {
    int second = now();
    if (second <= 0) {
      warmup = warmup.then(sample);
      rig.tell(
          String.format(
              Locale.ROOT, "warming up, %d s left, %,.0f ops/s", -second, sample.perSecond()));
      return;
    }
    measured = measured.then(sample);
    if (!timeline.isEmpty() && timeline.get(timeline.size() - 1).second() == second) {
      return; // The last moments of a round are too short to have a rate.
    }
    int offered = schedule.rateIn(second + plan.warmupSeconds());
    Integer instances = rig.cluster().isEmpty() ? null : rig.cluster().get().instances().size();
    Latency latency = sample.operations() == 0 ? null : Latency.of(sample.micros());
    boolean killed = killIfDue(second);
    timeline.add(
        new Burst.Second(
            second,
            offered,
            sample.perSecond(),
            latency,
            sample.counts().cacheHits(),
            instances,
            killed));
    rig.tell(
        String.format(
                Locale.ROOT,
                "%d of %d s, offered %,d, achieved %,.0f ops/s",
                second,
                plan.seconds(),
                offered,
                sample.perSecond())
            + (latency == null ? "" : String.format(Locale.ROOT, ", p99 %,.1f ms", latency.p99()))
            + (instances == null ? "" : ", instances: " + instances)
            + (killed ? ", killed one" : "")
            + (sample.failed() == 0 ? "" : ", failed: " + sample.failed()));
  }

  private boolean killIfDue(int second) throws IOException {
    boolean due =
        plan.killEvery() > 0 && second < plan.seconds() && second / plan.killEvery() > kills;
    if (due && rig.cluster().isPresent() && rig.cluster().get().killInstance()) {
      kills++;
      return true;
    }
    return false;
  }

  private Burst.Platform watchPlatform(ClusterControl cluster, int loadEnd)
      throws IOException, InterruptedException {
    Integer secondsToZero = null;
    Double firstCall = null;
    while (plan.awaitIdle() > 0 && secondsToZero == null && now() - loadEnd < plan.awaitIdle()) {
      TimeUnit.SECONDS.sleep(1);
      int instances = cluster.instances().size();
      int second = now();
      timeline.add(new Burst.Second(second, 0, 0, null, null, instances, false));
      rig.tell("idle for " + (second - loadEnd) + " s, instances: " + instances);
      if (instances == 0) {
        secondsToZero = second - loadEnd;
        firstCall = rig.ask(new Order.TimeFirstCall());
      }
    }
    long invocations = measured.counts().invocations();
    return new Burst.Platform(
        kills,
        measured.counts().resent(),
        secondsToZero,
        firstCall,
        Cost.of(timeline, cluster.instanceMegabytes(), invocations));
  }
}
