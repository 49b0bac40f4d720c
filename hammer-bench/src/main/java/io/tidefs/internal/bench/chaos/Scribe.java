package io.tidefs.internal.bench.chaos;

import static io.tidefs.internal.bench.chaos.HadoopOperations.BLOCK_BYTES;
import static io.tidefs.internal.bench.chaos.HadoopOperations.BUFFER_BYTES;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Writes numbered files whose bytes follow from a seed, and reads each back through another client.
 * To bound the space that they take, the oldest are read once more and deleted.
 */
final class Scribe implements Worker {
  private static final int KEPT_FILES = 200;
  private static final int SMALL_BYTES = 16 << 10;
  private static final int ONE_LARGE_IN = 50;
  private static final Duration PACE = Duration.ofMillis(100);

  private final Path directory;
  private final List<FileSystem> clients;
  private final Tally tally;
  private final long seed;
  private final Deque<Integer> kept = new ArrayDeque<>();

  /** The names of the files whose writing or deleting ended in an error. */
  private final Set<String> inDoubt = new HashSet<>();

  private int nextNumber;

  Scribe(Path directory, List<FileSystem> clients, Tally tally, long seed) {
    this.directory = directory;
    this.clients = clients;
    this.tally = tally;
    this.seed = seed;
  }

  @Override
  public void step() throws InterruptedException {
    Deadline next = Deadline.after(PACE);
    int number = nextNumber++;
    if (change(number, () -> write(number))) {
      kept.add(number);
      readBack(number, client(number + 1));
      tally.fileChecked();
    }
    if (kept.size() > KEPT_FILES) {
      int oldest = kept.remove();
      if (readBack(oldest, client(oldest + 2))) {
        change(oldest, () -> delete(oldest));
      }
    }
    tally.goesOnAt(next);
  }

  @Override
  public void verify() throws InterruptedException {
    Set<String> expected = new HashSet<>(inDoubt);
    for (int number : kept) {
      expected.add(path(number).getName());
      readBack(number, client(number + 3));
    }
    if (kept.isEmpty()) {
      return;
    }
    for (FileStatus file :
        tally.patiently("list " + directory, () -> client(0).listStatus(directory))) {
      if (!expected.contains(file.getPath().getName())) {
        tally.violation(file.getPath() + " is still there", "Its deletion was acknowledged.");
      }
    }
  }

  /** Returns whether the change was acknowledged. Nobody else is here, so none may be refused. */
  private boolean change(int number, Tally.Attempt<Boolean> change) {
    String refusal = "It returned false.";
    try {
      if (change.make()) {
        return true;
      }
    } catch (IOException e) {
      if (HadoopOperations.answerIn(e).isEmpty()) {
        inDoubt.add(path(number).getName());
        return false;
      }
      refusal = e.toString();
    }
    tally.violation("a change of " + path(number) + " was refused", refusal);
    return false;
  }

  private boolean write(int number) throws IOException {
    FileSystem fs = client(number);
    Path file = path(number);
    short replicas = fs.getDefaultReplication(file);
    OutputStream out =
        tally.timed(
            "create " + file, () -> fs.create(file, false, BUFFER_BYTES, replicas, BLOCK_BYTES));
    return tally.timed(
        "write and close " + file,
        () -> {
          try (out) {
            out.write(contents(number));
          }
          return true;
        });
  }

  private boolean delete(int number) throws IOException {
    return tally.timed("delete " + path(number), () -> client(number).delete(path(number), false));
  }

  private boolean readBack(int number, FileSystem fs) throws InterruptedException {
    Path file = path(number);
    byte[] written = contents(number);
    Optional<String> fault = tally.patiently("read " + file, () -> compare(fs, file, written));
    fault.ifPresent(how -> tally.violation(file + " " + how, "Its close was acknowledged."));
    return fault.isEmpty();
  }

  private static Optional<String> compare(FileSystem fs, Path file, byte[] written)
      throws IOException {
    try (InputStream in = fs.open(file)) {
      int at = Arrays.mismatch(written, in.readNBytes(written.length + 1));
      return at < 0 ? Optional.empty() : Optional.of("differs from what was written at byte " + at);
    } catch (FileNotFoundException e) {
      return Optional.of("is lost");
    }
  }

  private byte[] contents(int number) {
    SplittableRandom random = new SplittableRandom(seed + number);
    int firstBlock = random.nextInt(ONE_LARGE_IN) == 0 ? BLOCK_BYTES : 0;
    byte[] bytes = new byte[firstBlock + 1 + random.nextInt(SMALL_BYTES)];
    random.nextBytes(bytes);
    return bytes;
  }

  private Path path(int number) {
    return new Path(directory, Integer.toString(number));
  }

  private FileSystem client(int turn) {
    return clients.get(turn % clients.size());
  }
}
