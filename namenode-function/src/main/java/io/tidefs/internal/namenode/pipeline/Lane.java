package io.tidefs.internal.namenode.pipeline;

import io.tidefs.internal.protocol.message.Fault;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A bounded queue whose workers each take all that is waiting. Batches grow by themselves while the
 * one before is at the store.
 */
final class Lane {
  private static final Logger LOG = LoggerFactory.getLogger(Lane.class);
  private static final int CAPACITY = 8192;

  private final int maxWorkers;
  private final int maxBatch;
  private final Executor executor;
  private final Consumer<List<Job>> work;
  private final Queue<Job> waiting = new ArrayDeque<>();
  private int workers;

  Lane(int maxWorkers, int maxBatch, Executor executor, Consumer<List<Job>> work) {
    this.maxWorkers = maxWorkers;
    this.maxBatch = maxBatch;
    this.executor = executor;
    this.work = work;
  }

  void submit(Job job) {
    boolean accepted;
    boolean startWorker;
    synchronized (this) {
      accepted = waiting.size() < CAPACITY && waiting.add(job);
      startWorker = workers < maxWorkers;
      workers += startWorker ? 1 : 0;
    }
    if (startWorker) {
      executor.execute(this::drain);
    }
    if (!accepted) {
      job.fail(Fault.UNAVAILABLE, "The NameNode instance has too many calls waiting");
    }
  }

  /** Tells all who wait to send their calls again. */
  void turnAway(String reason) {
    List<Job> jobs;
    synchronized (this) {
      jobs = List.copyOf(waiting);
      waiting.clear();
    }
    jobs.forEach(job -> job.fail(Fault.UNAVAILABLE, reason));
  }

  private void drain() {
    for (List<Job> batch = takeOrRetire(); !batch.isEmpty(); batch = takeOrRetire()) {
      try {
        work.accept(batch);
      } catch (RuntimeException e) {
        LOG.error("A batch of {} calls failed", batch.size(), e);
        // A client takes the first reply to a call and ignores any other.
        batch.forEach(job -> job.fail(Fault.INTERNAL, e.toString()));
      }
    }
  }

  private synchronized List<Job> takeOrRetire() {
    List<Job> batch = new ArrayList<>();
    while (batch.size() < maxBatch && !waiting.isEmpty()) {
      batch.add(waiting.remove());
    }
    workers -= batch.isEmpty() ? 1 : 0;
    return batch;
  }
}
