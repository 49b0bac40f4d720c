package io.tidefs.internal.shim;

import io.tidefs.internal.probe.Probe.State;
import io.tidefs.internal.protocol.message.Request.Locations;
import io.tidefs.internal.shim.Evidence.Clues;
import io.tidefs.internal.shim.Sighting.Kind;
import io.tidefs.internal.store.placement.DatanodeMap.Place;
import io.tidefs.internal.store.row.Block;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Who has a finished block: its row, corrected by the evidence. A report can be older than the row,
 * so none takes a location away by itself. The DataNode is asked, after the row was read.
 */
final class Holdings {
  private static final Logger LOG = LoggerFactory.getLogger(Holdings.class);

  final List<Place> good;
  final List<Place> corrupt;

  /** Replicas that the row does not name: to be taken in, or deleted when that is safe. */
  final List<Sighting> strays = new ArrayList<>();

  private final Block block;
  private final Witnesses witnesses;
  private final List<Sighting> undecided = new ArrayList<>();
  private final Set<String> doubts = new HashSet<>();

  Holdings(Block block, Clues clues, Witnesses witnesses) {
    this.block = block;
    this.witnesses = witnesses;
    this.good = witnesses.map().placesOf(block);
    this.corrupt = witnesses.map().placesOf(block.corruptVolumes());
    clues.doubts().forEach(this::weighDoubt);
    clues.sightings().forEach(this::weigh);
    clues.sightings().forEach(this::reconsider);
  }

  Locations locations() {
    return new Locations(numbersOf(good), numbersOf(corrupt));
  }

  /** What has to be remembered for the next look at the block. */
  Clues unsettled() {
    return new Clues(Stream.concat(strays.stream(), undecided.stream()).toList(), doubts);
  }

  /** The good replicas that count towards the file's replication. */
  List<Place> live() {
    return good.stream().filter(Place::counts).toList();
  }

  /** The good replicas that can be read, those on leaving nodes included. */
  List<Place> sources() {
    return good.stream().filter(Place::isReachable).toList();
  }

  /** Whether the node has, or may have, a replica of any kind. It would refuse another. */
  boolean isOn(String uuid) {
    return Stream.concat(good.stream(), corrupt.stream())
            .anyMatch(place -> place.isReachable() && place.node().uuid().equals(uuid))
        || unsettled().sightings().stream().anyMatch(sighting -> sighting.uuid().equals(uuid));
  }

  /** Asks about a replica that the row names, and corrects the lists by the answer. */
  State check(Place place, boolean everyByte) {
    State state = witnesses.ask(place.node().uuid(), block, everyByte);
    if (state == State.ABSENT) {
      unlist(place);
    } else if (state == State.CORRUPT) {
      markCorrupt(place);
    }
    return state;
  }

  private void weighDoubt(String uuid) {
    Place listed = listedOn(uuid);
    if (listed != null && !witnesses.isLost(listed) && !check(listed, false).isConclusive()) {
      doubts.add(uuid);
    }
  }

  private void weigh(Sighting sighting) {
    Place listed = listedOn(sighting.uuid());
    if (sighting.generation() > block.generation()) {
      LOG.warn(
          "DataNode {} has a newer generation of blk_{} than the store. It is left alone.",
          sighting.uuid(),
          block.id());
    } else if (witnesses.isGone(sighting.uuid())) {
      LOG.debug("Dropping {}, as its DataNode is dead", sighting);
    } else if (!witnesses.isReady(sighting.uuid())) {
      undecided.add(sighting);
    } else if (listed == null) {
      strays.add(sighting);
    } else if (!listed.isReachable()) {
      // The disk that the row names has failed, so this is another replica.
      unlist(listed);
      strays.add(sighting);
    } else {
      weighListed(sighting, listed);
    }
  }

  private void weighListed(Sighting sighting, Place listed) {
    boolean stale = sighting.generation() < block.generation();
    if (sighting.matches(block)) {
      Place now = witnesses.map().placeOf(sighting.volume());
      if (now != null && now.isReachable()) {
        good.replaceAll(place -> place.equals(listed) ? now : place);
      }
    } else if (!stale && sighting.kind() == Kind.CORRUPT) {
      markCorrupt(listed);
    } else {
      State state = check(listed, false);
      if (stale && state == State.CORRUPT) {
        // No DataNode would serve it, and only the sighting knows the generation to delete it by.
        unlist(listed);
        strays.add(sighting);
      } else if (!state.isConclusive()) {
        undecided.add(sighting);
      }
    }
  }

  /**
   * A reader or the target of a copy blames a replica for its own faults too. So one that is all
   * that the block has left is read in full whenever there is word of it.
   */
  private void reconsider(Sighting sighting) {
    Place accused = listedOn(sighting.uuid());
    if (accused == null
        || !accused.isReachable()
        || !sources().isEmpty()
        || sighting.generation() != block.generation()
        || undecided.contains(sighting)) {
      return;
    }
    if (!witnesses.hasTimeForProofs()) {
      undecided.add(sighting);
    } else if (witnesses.ask(sighting.uuid(), block, true) == State.GOOD) {
      corrupt.remove(accused);
      good.add(accused);
    }
  }

  private void markCorrupt(Place place) {
    if (good.remove(place)) {
      corrupt.add(place);
    }
  }

  private void unlist(Place place) {
    good.remove(place);
    corrupt.remove(place);
  }

  private @Nullable Place listedOn(String uuid) {
    return Stream.concat(good.stream(), corrupt.stream())
        .filter(place -> place.node().uuid().equals(uuid))
        .findFirst()
        .orElse(null);
  }

  private static List<Integer> numbersOf(List<Place> places) {
    return places.stream().map(place -> place.volume().number()).toList();
  }
}
