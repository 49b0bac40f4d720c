package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/** A seeded sequence of calls. It depends on the seed and the reference's answers alone. */
final class RandomRun {
  static final long SEED = Long.getLong("comparison.seed", 1);
  static final int STEPS = Integer.getInteger("comparison.steps", 4000);

  // Looking fills caches, so looking after every step would leave the cold paths untried.
  private static final int STEPS_BETWEEN_TREES = 50;
  private static final int MAX_ENTRIES = 80;
  private static final int MAX_STREAMS = 8;
  private static final int MAX_LEASES = 3;
  private static final FsPermission OPEN_TO_ALL = new FsPermission("777");

  private final List<Kind> deck = Kind.deck();
  private final Coverage coverage = new Coverage();
  private final Random random;
  private final StockHdfs reference;
  private final Comparison comparison;

  private RandomRun(long seed, StockHdfs reference, Comparison comparison) {
    this.random = new Random(seed);
    this.reference = reference;
    this.comparison = comparison;
  }

  /** Empties both file systems, and throws an AssertionError at their first difference. */
  static Coverage compare(StockHdfs reference, Configuration subject, long seed, int steps)
      throws IOException, InterruptedException {
    try (Comparison comparison =
        new Comparison("Seed " + seed, reference.configuration(), subject)) {
      RandomRun run = new RandomRun(seed, reference, comparison);
      for (int drawn = 1; drawn <= steps; drawn++) {
        run.draw();
        if (drawn % STEPS_BETWEEN_TREES == 0) {
          run.checkpoint();
        }
      }
      run.compareContents();
      return run.coverage;
    }
  }

  private void draw() throws IOException {
    Picker pick =
        new Picker(random, reference.tree(), comparison.reference(), comparison.nextStep());
    Optional<Call> upkeep = upkeep(pick);
    if (upkeep.isPresent()) {
      comparison.step(upkeep.get());
      return;
    }
    Kind kind = pick.from(deck);
    Optional<Call> call = kind.maker().apply(pick);
    if (call.isPresent()) {
      coverage.count(kind, comparison.step(call.get()));
      if (kind.equals(Kind.RECOVER_LEASE)) {
        reference.recountQuotas();
      }
      if (pick.chance(50)) {
        call.get().changes().forEach(path -> comparison.inspect(ReadCalls.lineage(path)));
      }
    }
  }

  /** Keeps the tree small enough for calls to collide, and the root from staying shut. */
  private static Optional<Call> upkeep(Picker pick) {
    Side side = pick.reference();
    if (side.streams().size() > MAX_STREAMS) {
      return Optional.of(StreamCalls.close(pick, side.streams().firstKey()));
    }
    if (side.leases().size() > MAX_LEASES) {
      return Optional.of(LeaseCalls.forget(side.leases().firstKey()));
    }
    if (pick.tree().entries().size() > MAX_ENTRIES) {
      return Optional.of(TreeCalls.delete(Caller.INSPECTOR, pick.directory(), true));
    }
    if (!pick.tree().get(Tree.ROOT).getPermission().equals(OPEN_TO_ALL) && pick.chance(10)) {
      return Optional.of(AttributeCalls.setPermission(Caller.INSPECTOR, Tree.ROOT, OPEN_TO_ALL));
    }
    if (Tree.hasAcl(pick.tree().get(Tree.ROOT)) && pick.chance(10)) {
      return Optional.of(AclCalls.removeAll(User.SUPERUSER, Tree.ROOT));
    }
    return Optional.empty();
  }

  private void checkpoint() {
    comparison.inspect(ReadCalls.wholeTree());
    // No stream renews the leases that were taken directly, and their expiry is a matter of time.
    for (User user : User.values()) {
      comparison.inspect(LeaseCalls.renewLease(user));
    }
  }

  private void compareContents() throws IOException {
    Caller reader = new Caller(User.SUPERUSER, Via.FILE_SYSTEM);
    for (String file : reference.tree().paths(HdfsFileStatus::isFile)) {
      comparison.step(ReadCalls.read(reader, file));
    }
    comparison.inspect(ReadCalls.wholeTree());
  }
}
