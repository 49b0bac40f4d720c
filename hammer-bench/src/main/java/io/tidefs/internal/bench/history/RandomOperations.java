package io.tidefs.internal.bench.history;

import io.tidefs.internal.bench.history.Operation.Create;
import io.tidefs.internal.bench.history.Operation.Delete;
import io.tidefs.internal.bench.history.Operation.ListStatus;
import io.tidefs.internal.bench.history.Operation.Mkdirs;
import io.tidefs.internal.bench.history.Operation.Rename;
import io.tidefs.internal.bench.history.Operation.SetMode;
import io.tidefs.internal.bench.history.Operation.Stat;
import io.tidefs.internal.bench.history.Operation.Summarize;
import java.util.SplittableRandom;

/**
 * A seeded stream of operations, half of them reads, on the 14 paths that the names {@code a} and
 * {@code b} form in up to three levels below a root. The root is read but never changed itself.
 *
 * <p>Any 512 modes in a row differ, so a stale read shows. For that, let the callers of one history
 * share one stream. It is not thread-safe.
 */
public final class RandomOperations {
  private static final int MODES = 01000;

  private final String root;
  private final SplittableRandom random;
  private int stamp;

  public RandomOperations(String root, long seed) {
    this.root = root;
    this.random = new SplittableRandom(seed);
  }

  public Operation next() {
    return random.nextBoolean() ? nextRead() : nextChange();
  }

  public Operation nextRead() {
    String path = random.nextInt(6) == 0 ? root : path();
    int draw = random.nextInt(10);
    if (draw < 5) {
      return new Stat(path);
    }
    return draw < 9 ? new ListStatus(path) : new Summarize(path);
  }

  public Operation nextChange() {
    int draw = random.nextInt(100);
    if (draw < 22) {
      return new Mkdirs(path(), mode());
    } else if (draw < 42) {
      // A file at the top refuses half of all paths, so make few of those.
      String path = random.nextInt(8) == 0 ? path(1) : path(random.nextInt(2, 4));
      return new Create(path, mode(), random.nextBoolean(), random.nextBoolean());
    } else if (draw < 64) {
      return new Rename(path(), path());
    } else if (draw < 80) {
      return new Delete(path(), random.nextInt(3) > 0);
    }
    return new SetMode(path(), mode());
  }

  /** Mostly a shallow one, as those are likelier to exist. */
  private String path() {
    return path(1 + random.nextInt(5) / 2);
  }

  private String path(int depth) {
    StringBuilder path = new StringBuilder(root.equals("/") ? "" : root);
    for (int level = 0; level < depth; level++) {
      path.append(random.nextBoolean() ? "/a" : "/b");
    }
    return path.toString();
  }

  private int mode() {
    stamp = (stamp + 1) % MODES;
    return stamp;
  }
}
