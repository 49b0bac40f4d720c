package io.tidefs.internal.bench.load;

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

  static MixLoad spotify(CheckedCalls calls, Tree tree, Team team) {
    return new MixLoad(Operation::drawFromSpotifyMix, true, calls, tree, team);
  }

  static MixLoad only(Operation operation, CheckedCalls calls, Tree tree, Team team) {
    return new MixLoad(random -> operation, operation == Operation.RENAME, calls, tree, team);
  }

  private MixLoad(
      Function<SplittableRandom, Operation> mix,
      boolean writes,
      CheckedCalls calls,
      Tree tree,
      Team team) {
    this.mix = mix;
    this.writes = writes;
    this.calls = calls;
    this.tree = tree;
    int written = WRITTEN_PER_DIRECTORY * tree.boundedDirectoryCount();
    int quota = Math.max(SMALLEST_QUOTA, written / team.threads());
    for (int thread = 0; thread < team.size(); thread++) {
      SplittableRandom random = team.random(thread);
      clients.add(new Client(random, new OwnEntries(calls, tree, random, team.id(thread), quota)));
    }
  }

  @Override
  public void prepare() throws InterruptedException {
    if (writes) {
      Crew.forEach(clients.size(), Crew.SET_UP_THREADS, c -> clients.get(c).own().fill());
    }
  }

  @Override
  public boolean step(int thread) {
    SplittableRandom random = clients.get(thread).random();
    OwnEntries own = clients.get(thread).own();
    switch (mix.apply(random)) {
      case OPEN -> {
        int file = tree.drawFile(random);
        calls.open(tree.file(file), tree.length(file));
      }
      case STAT -> {
        int file = tree.drawFile(random);
        calls.statFile(tree.file(file), tree.length(file));
      }
      case LIST -> {
        int directory = tree.drawDirectory(random);
        ListingCheck.check(calls.list(tree.directory(directory)), tree, directory, own);
      }
      case CREATE -> own.change(own::create);
      case RENAME -> own.change(own::rename);
      case DELETE -> own.change(own::delete);
      case MKDIRS -> own.change(own::mkdirs);
    }
    return true;
  }

  @Override
  public void finish() throws InterruptedException {
    if (writes) {
      Crew.forEach(clients.size(), Crew.SET_UP_THREADS, c -> clients.get(c).own().deleteAll());
      Crew.forEach(
          tree.boundedDirectoryCount(),
          Crew.SET_UP_THREADS,
          rank -> checkNothingIsLeft(tree.directoryOfRank(rank)));
    }
  }

  private void checkNothingIsLeft(int directory) {
    for (FileStatus status : calls.list(tree.directory(directory))) {
      String name = status.getPath().getName();
      // Other workers may not have cleared up yet.
      boolean stray =
          name.startsWith(OwnEntries.PREFIX)
              ? clients.stream().anyMatch(client -> client.own().coined(name))
              : tree.find(directory, name) < 0;
      if (stray) {
        throw CheckedCalls.wrong("list", tree.directory(directory), name + " should not be there");
      }
    }
  }
}
