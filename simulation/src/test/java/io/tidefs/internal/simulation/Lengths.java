package io.tidefs.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks what the model of the namespace leaves out. A file only grows, so a read must show at
 * least the length that anyone had been told of when it began, and blocks that add up to it.
 */
final class Lengths {
  private record Sighting(long length, long at) {}

  private final Map<Long, List<Sighting>> sightings = new HashMap<>();
  private final Map<Long, Long> ceilings = new HashMap<>();

  /** A call that makes the file this long is about to be sent. */
  void mayReach(long fileId, long length) {
    ceilings.put(fileId, length);
  }

  void hasReached(long fileId, long length, long at) {
    sightings.computeIfAbsent(fileId, any -> new ArrayList<>()).add(new Sighting(length, at));
  }

  /** Checks the files in the reply to a read that has just ended. */
  void check(Reply reply, long start, long end) {
    if (reply instanceof Reply.Found found && found.status() != null) {
      check(found.status(), start, end);
    } else if (reply instanceof Reply.Page page && page.entries() != null) {
      page.entries().forEach(status -> check(status, start, end));
    }
  }

  private void check(Status status, long start, long end) {
    if (status.directory()) {
      return;
    }
    long floor =
        sightings.getOrDefault(status.id(), List.of()).stream()
            .filter(sighting -> sighting.at < start)
            .mapToLong(Sighting::length)
            .max()
            .orElse(0);
    long inBlocks = status.blocks().blocks().stream().mapToLong(Reply.PlacedBlock::length).sum();
    assertThat(status.length())
        .as("the length of %s", status)
        .isBetween(floor, ceilings.getOrDefault(status.id(), 0L))
        .isEqualTo(inBlocks);
    hasReached(status.id(), status.length(), end);
  }
}
