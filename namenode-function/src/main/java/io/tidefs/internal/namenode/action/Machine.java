package io.tidefs.internal.namenode.action;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whether the machine under this instance has a core to spare. The kernel shows a container the
 * same figures and the same boot id as its neighbours. Where it shows none, there is taken to be
 * room.
 */
final class Machine {
  static final Duration SAMPLING_PAUSE = Duration.ofMillis(400);

  // Ten seconds, or clients would spread their calls in every lull and so end it.
  static final int SAMPLES_REMEMBERED = 25;

  // Of user, nice, system, idle, iowait, irq, softirq and steal. Later fields repeat the first two.
  private static final int FIELDS = 8;
  private static final int IDLE = 3;
  private static final int IOWAIT = 4;

  private record Ticks(long idle, long all, long cores) {}

  private final Path proc;
  private volatile int idIfCrowded;

  // Of the thread that samples.
  private @Nullable Ticks before;
  private int samplesWithRoom;

  Machine(Path proc) {
    this.proc = proc;
  }

  /** 0 if it has a core to spare. */
  int idIfCrowded() {
    return idIfCrowded;
  }

  void sample() {
    try {
      Ticks now = ticks();
      if (before != null && (now.idle - before.idle) * now.cores < now.all - before.all) {
        samplesWithRoom = 0;
        idIfCrowded = Files.readString(proc.resolve("sys/kernel/random/boot_id")).hashCode() | 1;
      } else if (++samplesWithRoom >= SAMPLES_REMEMBERED) {
        idIfCrowded = 0;
      }
      before = now;
    } catch (IOException | NumberFormatException | IndexOutOfBoundsException e) {
      idIfCrowded = 0;
    }
  }

  /** The first line has the sums, and then comes one for each core. */
  private Ticks ticks() throws IOException {
    List<String> lines =
        Files.readAllLines(proc.resolve("stat"), US_ASCII).stream()
            .takeWhile(line -> line.startsWith("cpu"))
            .toList();
    long[] sums =
        Stream.of(lines.get(0).split(" +"))
            .skip(1)
            .limit(FIELDS)
            .mapToLong(Long::parseLong)
            .toArray();
    return new Ticks(sums[IDLE] + sums[IOWAIT], LongStream.of(sums).sum(), lines.size() - 1L);
  }
}
