package io.tidefs.internal.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.apache.hadoop.fs.FileStatus;

/** Operations drawn at random on the shared tree, which is left as it was found. */
final class MixLoad implements Load {
  private static final int WRITTEN_PER_DIRECTORY = 2;
  private static final int SMALLEST_QUOTA = 4;

  private record Client(SplittableRandom random, OwnEntries own) {}

  private final Function<SplittableRandom, Operation> mix;
  private final boolean writes;
  private final CheckedCalls calls;
  private final Tree tree;
  private final List<Client> clients = new ArrayList<>();

  static MixLoad spotify(CheckedCalls calls, Tree tree, int threads) {
    return new MixLoad(Operation::drawFromSpotifyMix, true, calls, tree, threads);
  }

  static MixLoad only(Operation operation, CheckedCalls calls, Tree tree, int threads) {
    return new MixLoad(random -> operation, operation == Operation.RENAME, calls, tree, threads);
  }

  private MixLoad(
      Function<SplittableRandom, Operation> mix,
      boolean writes,
      CheckedCalls calls,
      Tree tree,
      int threads) {
    this.mix = mix;
    this.writes = writes;
    this.calls = calls;
    this.tree = tree;
    int quota = Math.max(SMALLEST_QUOTA, WRITTEN_PER_DIRECTORY * tree.directoryCount() / threads);
    for (int thread = 0; thread < threads; thread++) {
      // Seeded, so that a thread makes the same calls on every file system.
      SplittableRandom random = new SplittableRandom(thread);
      clients.add(new Client(random, new OwnEntries(calls, tree, random, thread, quota)));
    }
  }

  @Override
  public void prepare() throws InterruptedException {
    if (writes) {
      Crew.forEach(clients.size(), clients.size(), c -> clients.get(c).own().fill());
    }
  }

  @Override
  public boolean step(int thread) {
    SplittableRandom random = clients.get(thread).random();
    OwnEntries own = clients.get(thread).own();
    switch (mix.apply(random)) {
      case OPEN -> {
        int file = random.nextInt(tree.fileCount());
        calls.open(tree.file(file), tree.length(file));
      }
      case STAT -> {
        int file = random.nextInt(tree.fileCount());
        calls.statFile(tree.file(file), tree.length(file));
      }
      case LIST -> {
        int directory = random.nextInt(tree.directoryCount());
        ListingCheck.check(calls.list(tree.directory(directory)), tree, directory, own);
      }
      case CREATE -> own.create();
      case RENAME -> own.rename();
      case DELETE -> own.delete();
      case MKDIRS -> own.mkdirs();
    }
    return true;
  }

  @Override
  public void finish() throws InterruptedException {
    if (writes) {
      Crew.forEach(clients.size(), clients.size(), c -> clients.get(c).own().deleteAll());
      Crew.forEach(tree.directoryCount(), clients.size(), this::checkNothingIsLeft);
    }
  }

  private void checkNothingIsLeft(int directory) {
    for (FileStatus status : calls.list(tree.directory(directory))) {
      String name = status.getPath().getName();
      if (tree.find(directory, name) < 0) {
        throw CheckedCalls.wrong("list", tree.directory(directory), name + " should not be there");
      }
    }
  }
}
