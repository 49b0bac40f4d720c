package io.tidefs.internal.acceptance.openwhisk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Clients;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.Group;
import io.tidefs.internal.coherence.Member;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A platform adds instances under load and removes them after it. This sees them only in ZooKeeper,
 * so it runs on the local platform or on the OpenWhisk that {@code -Dopenwhisk.url} names.
 */
@Tag("slow")
class ScaleOutIT {
  private static final String URL = System.getProperty("openwhisk.url");
  private static final int IDLE_SECONDS =
      Integer.getInteger("openwhisk.idle-seconds", URL == null ? 4 : 610);

  private static final int THREADS = 8;
  private static final int ROUNDS_WHEN_SCALED = 50 * THREADS;
  private static final int RESTS = 3;

  private final AtomicInteger rounds = new AtomicInteger();
  private final Set<Member> seen = ConcurrentHashMap.newKeySet();
  private volatile boolean finished;

  @Test
  void instancesComeWithLoadAndGoAfterIt() throws Exception {
    try (BorrowedAction action = URL == null ? null : new BorrowedAction(URL);
        Cluster cluster = Cluster.start("scale-out", flags());
        Group group = new Group(cluster);
        FileSystem fs = Clients.connect(eager(cluster))) {
      // `up` has used other clients, and a slow first start can bring a second instance.
      int before = group.useUntilJoined(fs).size();

      loadUntilMoreThan(before, group, fs);
      awaitRemoval(group, fs);

      for (int thread = 0; thread < THREADS; thread++) {
        ContractTestUtils.verifyFileContents(fs, fileOf(thread), contentsOf(thread));
      }
      cluster.tidefs("fsck").output();
    }
  }

  private static String[] flags() {
    String platform = URL == null ? "--idle-seconds " + IDLE_SECONDS : "--openwhisk " + URL;
    return (platform + " " + System.getProperty("openwhisk.up", "")).strip().split("\\s+");
  }

  /** A client whose few threads ask for as many instances as hundreds would. */
  private static Configuration eager(Cluster cluster) {
    Configuration conf = cluster.configuration();
    conf.setInt(Settings.CALLS_PER_INSTANCE.name(), 2);
    return conf;
  }

  private void loadUntilMoreThan(int before, Group group, FileSystem fs) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    List<Future<Void>> load =
        IntStream.range(0, THREADS)
            .mapToObj(thread -> threads.submit(() -> changeAndRead(fs, thread)))
            .toList();
    try {
      Eventually.holds(
          () -> {
            Set<Member> members = note(group, load);
            assertThat(members.size()).as("the instances under load").isGreaterThan(before);
          });
      int goal = rounds.get() + ROUNDS_WHEN_SCALED;
      Eventually.holds(
          () -> {
            note(group, load);
            assertThat(rounds.get()).isGreaterThan(goal);
          });
    } finally {
      finished = true;
      threads.shutdown();
    }
    for (Future<Void> thread : load) {
      thread.get();
    }
  }

  /** The members now. Throws whatever has ended a thread of the load. */
  private Set<Member> note(Group group, List<Future<Void>> load) throws Exception {
    for (Future<Void> thread : load) {
      if (thread.isDone()) {
        thread.get();
      }
    }
    Set<Member> members = group.members();
    seen.addAll(members);
    return members;
  }

  private Void changeAndRead(FileSystem fs, int thread) throws IOException {
    Path file = fileOf(thread);
    ContractTestUtils.createFile(fs, file, true, contentsOf(thread));
    for (long time = 1; !finished; time++) {
      fs.setTimes(file, time, -1);
      assertThat(fs.getFileStatus(file).getModificationTime()).isEqualTo(time);
      rounds.incrementAndGet();
    }
    return null;
  }

  /**
   * A platform prefers any instance that it has to a new one, so if a new one answers, all have
   * gone. Asking keeps an instance alive, so only ZooKeeper is polled.
   */
  private void awaitRemoval(Group group, FileSystem fs) throws Exception {
    Set<Member> members = Set.of();
    for (int rest = 1; rest <= RESTS; rest++) {
      // The last invocations hold their slots for up to 4 s.
      watchFor(Duration.ofSeconds((long) rest * IDLE_SECONDS + 5), group);
      members = group.useUntilJoined(fs);
      if (Collections.disjoint(members, seen)) {
        return;
      }
      seen.addAll(members);
    }
    throw new AssertionError("The platform keeps idle instances: " + members);
  }

  /** An instance that the load was still starting must not pass for a new one later. */
  private void watchFor(Duration time, Group group) throws Exception {
    long start = System.nanoTime();
    while (System.nanoTime() - start < time.toNanos()) {
      seen.addAll(group.members());
      Thread.sleep(200);
    }
  }

  private static Path fileOf(int thread) {
    return new Path("/scale-out/" + thread + "/file");
  }

  private static byte[] contentsOf(int thread) {
    return ("written by " + thread).getBytes(UTF_8);
  }
}
