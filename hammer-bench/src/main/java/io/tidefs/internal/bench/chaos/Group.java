package io.tidefs.internal.bench.chaos;

import io.tidefs.internal.bench.history.Operation;
import io.tidefs.internal.bench.history.RandomOperations;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/** One caller for each client, who work in rounds that are short enough to check. */
final class Group implements Worker {
  private static final int CALLS_PER_CALLER = 15;
  private static final int MAX_EXTRA_READS = 40;
  private static final long EXTRA_READ_MILLIS = 150;

  /** Rounds of mostly reads fill the caches, and those with many changes make them race. */
  private static final double[] READ_SHARES = {0.4, 0.7, 0.9};

  private final String directory;
  private final List<FileSystem> clients;
  private final Tally tally;
  private final TaskPool pool;
  private final SplittableRandom random;
  private final List<Arena> arenas = new ArrayList<>();
  private @Nullable Bout bout;

  /** The arena in use, and the operations for it. */
  private record Bout(Arena arena, RandomOperations operations) {}

  Group(String directory, List<FileSystem> clients, Tally tally, TaskPool pool, long seed) {
    this.directory = directory;
    this.clients = clients;
    this.tally = tally;
    this.pool = pool;
    this.random = new SplittableRandom(seed);
  }

  @Override
  public void step() throws InterruptedException {
    if (bout == null) {
      Arena arena = new Arena(directory + "/" + arenas.size(), clients, tally);
      arenas.add(arena);
      bout = new Bout(arena, new RandomOperations(arena.root(), random.nextLong()));
    }
    play(bout.arena(), bout.operations());
    if (!bout.arena().settle(random.nextInt(clients.size()))) {
      bout = null;
    }
  }

  private void play(Arena arena, RandomOperations operations) throws InterruptedException {
    double readShare = READ_SHARES[random.nextInt(READ_SHARES.length)];
    Supplier<Operation> mix =
        () -> random.nextDouble() < readShare ? operations.nextRead() : operations.nextChange();
    CountDownLatch busy = new CountDownLatch(clients.size());
    List<TaskPool.Task> callers = new ArrayList<>();
    for (int i = 0; i < clients.size(); i++) {
      int caller = i;
      List<Operation> script = Stream.generate(mix).limit(CALLS_PER_CALLER).toList();
      List<Operation> extra = Stream.generate(operations::nextRead).limit(MAX_EXTRA_READS).toList();
      callers.add(
          () -> {
            follow(script, arena, caller, busy);
            readWhile(busy, extra, arena, caller);
          });
    }
    pool.runAll(callers);
  }

  private static void follow(List<Operation> script, Arena arena, int caller, CountDownLatch busy) {
    try {
      for (Operation operation : script) {
        // Each call in doubt multiplies the orders to try, so a caller stops at its first.
        if (!arena.call(caller, operation)) {
          return;
        }
      }
    } finally {
      busy.countDown();
    }
  }

  /** A cache is likeliest to be stale while a strike holds up somebody's change. */
  private static void readWhile(CountDownLatch busy, List<Operation> reads, Arena arena, int caller)
      throws InterruptedException {
    for (Operation read : reads) {
      if (busy.await(EXTRA_READ_MILLIS, TimeUnit.MILLISECONDS) || !arena.call(caller, read)) {
        return;
      }
    }
  }

  @Override
  public void verify() throws InterruptedException {
    for (Arena arena : arenas) {
      for (int auditor = 0; auditor < clients.size() && tally.failures().isEmpty(); auditor++) {
        arena.settle(auditor);
      }
    }
  }
}
