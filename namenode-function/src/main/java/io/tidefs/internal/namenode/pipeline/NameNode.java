package io.tidefs.internal.namenode.pipeline;

import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** One instance's file system: answers from the cache if it can, and else picks a lane. */
public final class NameNode {
  private static final int WRITERS = 1;
  private static final int READERS = 2;
  private static final int WALKERS = 2;
  private static final int REAPERS = 1;
  public static final int WORKERS = WRITERS + READERS + WALKERS + REAPERS;

  private static final int MAX_BATCH = 64;

  private final Services services;
  private final Committer committer;

  /** Mutations. A single worker makes the largest batches, and never waits for its own locks. */
  private final Lane writes;

  /** Reads that the cache could not answer, which should not wait for another call's sync. */
  private final Lane reads;

  /** Calls that walk a subtree, and so may take long. */
  private final Lane walks;

  private final Lane reaps;

  public NameNode(Services services) {
    this.services = services;
    this.committer = new Committer(services);
    Executor executor = services.executor();
    walks = new Lane(WALKERS, 1, executor, jobs -> committer.run(jobs, null));
    writes = new Lane(WRITERS, MAX_BATCH, executor, jobs -> committer.run(jobs, walks::submit));
    reads = new Lane(READERS, MAX_BATCH, executor, this::readFromStore);
    reaps =
        new Lane(
            REAPERS,
            1,
            executor,
            jobs -> jobs.get(0).reply(Reaper.reap(services.store(), services.datanodes())));
  }

  /** Never blocks. The reply comes on this thread or another, and {@code replyTo} must be quick. */
  public void handle(Call call, Consumer<Reply> replyTo) {
    Job job = new Job(call, replyTo);
    if (job.isMutation()) {
      writes.submit(job);
    } else if (call.request() instanceof Request.Reap) {
      reaps.submit(job);
    } else if (!answerFromCache(job)
        && !services.cache().afterOwnCommit(call.request().path(), () -> read(job))) {
      reads.submit(job);
    }
  }

  private void read(Job job) {
    if (!answerFromCache(job)) {
      reads.submit(job);
    }
  }

  private void readFromStore(List<Job> batch) {
    // The batch before may have fetched the very rows that these missed.
    List<Job> misses = batch.stream().filter(job -> !answerFromCache(job)).toList();
    if (!misses.isEmpty()) {
      committer.run(misses, walks::submit);
    }
  }

  private boolean answerFromCache(Job job) {
    Reply reply = services.cache().answer(rows -> services.rules().apply(job.call(), rows));
    if (reply != null) {
      job.reply(reply);
    }
    return reply != null;
  }
}
