package io.tidefs.internal.bench.chaos;

import io.tidefs.internal.bench.chaos.ClusterUnderTest.Instance;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Spreads the clients over several instances, as a burst of load does. While a crowd of invocations
 * fills the slots of one instance, the clients' own reach another, which links to them too.
 */
final class Crowd {
  /** More than the 16 slots of one instance, and fewer than those of two. */
  private static final int CALLERS = 26;

  private static final Duration LOOK_EVERY = Duration.ofMillis(250);
  private static final Duration SLOW = Duration.ofSeconds(1);
  private static final long REST_SECONDS = 5;

  private final ClusterUnderTest cluster;
  private final FileSystem throughPlatform;
  private final String directory;
  private final List<FileSystem> clients;
  private final Tally tally;
  private final TaskPool pool;

  Crowd(
      ClusterUnderTest cluster,
      FileSystem throughPlatform,
      String directory,
      List<FileSystem> clients,
      Tally tally,
      TaskPool pool) {
    this.cluster = cluster;
    this.throughPlatform = throughPlatform;
    this.directory = directory;
    this.clients = clients;
    this.tally = tally;
    this.pool = pool;
  }

  /** Whether several instances have links to most clients. One of the links may be the crowd's. */
  boolean isSpread() throws IOException {
    int serving = 0;
    for (Instance instance : cluster.instances()) {
      serving += instance.linkedClients() >= clients.size() ? 1 : 0;
    }
    return serving > 1;
  }

  /** Returns whether the clients were spread by the deadline. By then the crowd has gone. */
  boolean spread(Deadline deadline) throws IOException, InterruptedException {
    if (isSpread()) {
      return true;
    }
    CountDownLatch dismissed = new CountDownLatch(1);
    List<TaskPool.Task> tasks =
        new ArrayList<>(Collections.nCopies(CALLERS, () -> press(dismissed)));
    clients.forEach(client -> tasks.add(() -> hurry(client, dismissed)));
    CountDownLatch running = pool.start(tasks);
    boolean spread = false;
    try {
      while (!spread && !deadline.hasPassed() && tally.goesOnAt(Deadline.after(LOOK_EVERY))) {
        spread = isSpread();
      }
    } finally {
      dismissed.countDown();
    }
    pool.await(running);
    return spread;
  }

  /** Only a share of a client's calls are invocations, so it takes many to get one soon. */
  private void hurry(FileSystem client, CountDownLatch dismissed) throws InterruptedException {
    while (!dismissed.await(1, TimeUnit.MILLISECONDS)) {
      tally.patiently("stat " + directory, () -> client.exists(new Path(directory)));
    }
  }

  /** With changes, as they hold a slot for longer than reads. */
  private void press(CountDownLatch dismissed) throws InterruptedException {
    long restSeconds = 0;
    while (!dismissed.await(restSeconds, TimeUnit.SECONDS)) {
      Deadline slow = Deadline.after(SLOW);
      tally.patiently("mkdirs " + directory, () -> throughPlatform.mkdirs(new Path(directory)));
      // It has probably met an instance that is starting. More calls would only start yet another.
      restSeconds = slow.hasPassed() ? REST_SECONDS : 0;
    }
  }
}
