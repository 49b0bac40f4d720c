package io.tidefs.internal.fsck;

import io.tidefs.internal.probe.Probe;
import io.tidefs.internal.probe.Probe.State;
import io.tidefs.internal.probe.Probe.Verdict;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.Volume;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The DataNodes that the store knows, and what they say of a block. Safe for many threads. */
final class Datanodes {
  /**
   * One DataNode's word on one block.
   *
   * @param node null if no DataNode has the volume
   * @param listed whether the block's row names the volume
   */
  record Copy(int volume, @Nullable DatanodeAddress node, boolean listed, Verdict verdict) {
    boolean is(State state) {
      return verdict.state() == state;
    }

    String describe() {
      return (node == null ? "volume " + volume : nameOf(node)) + " " + verdict.reason();
    }
  }

  private record Place(Volume volume, Datanode node) {}

  private final Scanner scanner;
  private final Probe probe;
  private final Disks disks;
  // Asked once in a pass, or a frozen DataNode would cost a timeout for each of its blocks.
  private final Map<DatanodeAddress, Verdict> silent = new ConcurrentHashMap<>();
  private volatile Map<Integer, Place> places = Map.of();

  Datanodes(Scanner scanner, Probe probe, Disks disks) {
    this.scanner = scanner;
    this.probe = probe;
    this.disks = disks;
    reload();
  }

  static String nameOf(DatanodeAddress node) {
    return "DataNode " + node.ip() + ":" + node.transferPort();
  }

  static Block placed(Block block, long file, int ordinal) {
    return new Block(
        file, ordinal, block.id(), block.generation(), block.length(), true, block.volumes());
  }

  /** To be called after reading blocks, which may be on a DataNode that has just joined. */
  void reload() {
    Map<String, Datanode> nodes = new HashMap<>();
    scanner.rows(Range.of(Datanode.TABLE)).forEach(node -> nodes.put(node.address().uuid(), node));
    Map<Integer, Place> fresh = new TreeMap<>();
    for (Volume volume : scanner.rows(Range.of(Volume.TABLE))) {
      Datanode node = nodes.get(volume.datanodeUuid());
      if (node != null) {
        fresh.put(volume.number(), new Place(volume, node));
      }
    }
    places = fresh;
  }

  List<DatanodeAddress> all() {
    return onePlaceEach().stream().map(place -> place.node.address()).toList();
  }

  Map<DatanodeAddress, Verdict> silent() {
    return Map.copyOf(silent);
  }

  /** The UUIDs of the DataNodes that the block's row names. */
  Set<String> holdersOf(Block block) {
    return block.volumes().stream()
        .flatMap(number -> Stream.ofNullable(places.get(number)))
        .map(place -> place.volume.datanodeUuid())
        .collect(Collectors.toSet());
  }

  /** Asks where the block should be. Unless all is well there, it asks everywhere else too. */
  List<Copy> survey(Block block, boolean everyByte) {
    List<Copy> copies = new ArrayList<>();
    for (int number : block.volumes()) {
      Place place = places.get(number);
      copies.add(
          place == null
              ? new Copy(number, null, true, new Verdict(State.ABSENT, "is on no DataNode"))
              : ask(place, block, everyByte));
    }
    if (!isPerfect(copies)) {
      Set<String> asked = holdersOf(block);
      onePlaceEach().stream()
          .filter(place -> !asked.contains(place.volume.datanodeUuid()))
          .forEach(place -> copies.add(ask(place, block, everyByte)));
    }
    return copies;
  }

  static boolean isPerfect(List<Copy> copies) {
    return !copies.isEmpty() && copies.stream().allMatch(c -> c.listed && c.is(State.GOOD));
  }

  /** Whether every DataNode has said that it has no replica, of any generation. */
  boolean noneHolds(long blockId) {
    return survey(new Block(0, 0, blockId, 0, 0, true, List.of()), false).stream()
        .allMatch(copy -> copy.is(State.ABSENT));
  }

  /** A row, in no file yet, for the newest of these replicas that a DataNode can serve. */
  @Nullable Block salvage(List<Disks.Replica> replicas) {
    Comparator<Disks.Replica> age =
        Comparator.comparingLong(Disks.Replica::generation)
            .thenComparingLong(Disks.Replica::length);
    for (Disks.Replica replica : replicas.stream().sorted(age.reversed()).toList()) {
      Block bare =
          new Block(
              0, 0, replica.blockId(), replica.generation(), replica.length(), true, List.of());
      List<Integer> volumes =
          survey(bare, true).stream().filter(c -> c.is(State.GOOD)).map(Copy::volume).toList();
      if (!volumes.isEmpty()) {
        return on(volumes, bare);
      }
    }
    return null;
  }

  static Block on(List<Integer> volumes, Block block) {
    return new Block(
        block.fileId(),
        block.ordinal(),
        block.id(),
        block.generation(),
        block.length(),
        block.sealed(),
        volumes);
  }

  private Copy ask(Place place, Block block, boolean everyByte) {
    DatanodeAddress node = place.node.address();
    Verdict verdict =
        isReplaced(place)
            ? new Verdict(State.SILENT, "has been replaced by another at its address")
            : silent.get(node);
    if (verdict == null) {
      verdict = probe.examine(node, block, everyByte);
    }
    if (verdict.state() == State.SILENT) {
      silent.put(node, verdict);
    } else if (verdict.state() == State.GOOD) {
      verdict = disks.faultOf(node.uuid(), block).map(Verdict::corrupt).orElse(verdict);
    }
    int number = place.volume.number();
    return new Copy(number, node, block.volumes().contains(number), verdict);
  }

  /** A reader names only the DataNode, so any of its volumes can stand for it. */
  private Collection<Place> onePlaceEach() {
    Map<String, Place> chosen = new LinkedHashMap<>();
    places.values().stream()
        .filter(place -> !isReplaced(place))
        .forEach(
            place ->
                chosen.merge(
                    place.volume.datanodeUuid(),
                    place,
                    (first, second) -> first.volume.writable() ? first : second));
    return chosen.values();
  }

  private static boolean isReplaced(Place place) {
    return place.node.lastHeartbeat() == 0;
  }
}
