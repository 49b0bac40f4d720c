package io.tidefs.internal.shim;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.Move;
import io.tidefs.internal.shim.Evidence.Clues;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.placement.DatanodeMap.Place;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.MissingBlock;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One look at a batch of blocks: reads their rows, has them corrected, and gives the orders. */
final class Review {
  private static final Logger LOG = LoggerFactory.getLogger(Review.class);
  private static final Warnings WARNINGS = new Warnings(LOG::warn, System::nanoTime);

  // An instance locks the files of one call together.
  private static final int MOVES_PER_CALL = 64;

  private final MetadataStore store;
  private final Housekeeping.NameNodes nameNodes;
  private final Custody custody;
  private final Backlog backlog;
  private final Witnesses witnesses;

  /** The evidence to give back: all of it, until a block is done with. */
  private final Map<Long, Clues> clues = new HashMap<>();

  private final Map<Long, Set<Condition>> conditions = new HashMap<>();
  private final Map<Long, Set<String>> holders = new HashMap<>();
  private final List<Remedy> remedies = new ArrayList<>();

  Review(
      MetadataStore store,
      Housekeeping.NameNodes nameNodes,
      Custody custody,
      Backlog backlog,
      Witnesses witnesses) {
    this.store = store;
    this.nameNodes = nameNodes;
    this.custody = custody;
    this.backlog = backlog;
    this.witnesses = witnesses;
  }

  /**
   * Returns whether it has ordered a copy. Blocks that it cannot finish with are suspects again.
   */
  boolean run(List<Long> ids, boolean mayCopy) throws InterruptedException {
    // Before the rows are read, so that no clue is newer than they are.
    clues.putAll(custody.evidence().take(ids));
    BlockIds unfinished = BlockIds.of(ids);
    try {
      judge(ids);
      boolean copied = false;
      for (Remedy remedy : committed()) {
        Block block = remedy.blockAfter();
        remedy.orderDeletions();
        copied |= mayCopy && remedy.orderCopies();
        clues.put(block.id(), remedy.unsettled());
        note(block, remedy.conditions());
      }
      recordMissing();
      backlog.update(conditions);
      custody.inventory().update(holders);
      unfinished = new BlockIds();
      return copied;
    } finally {
      clues.forEach(custody.evidence()::giveBack);
      custody.evidence().suspect(unfinished);
    }
  }

  private void judge(List<Long> ids) {
    BlockRows rows;
    Map<Long, Demand> demands;
    LongPredicate accountedFor;
    try (Transaction transaction = store.begin()) {
      rows = BlockRows.read(transaction, ids);
      Set<Long> files =
          rows.blocks().values().stream()
              .filter(Block::sealed)
              .map(Block::fileId)
              .collect(Collectors.toSet());
      demands = Demand.read(transaction, files, witnesses.map().hasSpecialStorage());
      noteLeftBehind(rows.blocks());
      dropCondemned(transaction);
      accountedFor = RestoreFence.accountedFor(transaction);
    }
    forget(ids.stream().filter(id -> !rows.owned().contains(id)).toList());
    for (long id : rows.owned()) {
      // Until a remedy has taken effect.
      conditions.put(id, EnumSet.of(Condition.UNSETTLED, Condition.HOLDS_NODES_BACK));
      Block block = rows.blocks().get(id);
      if (block != null) {
        holders.put(id, holdersOf(block));
        Demand demand = demands.get(block.fileId());
        if (demand != null && block.sealed() && isOnKnownVolumes(block)) {
          remedies.add(
              new Remedy(
                  block,
                  demand,
                  requireNonNull(clues.get(id)),
                  !accountedFor.test(id),
                  witnesses,
                  custody.orders()));
        }
      }
    }
  }

  /**
   * A node that a new pipeline or a recovery has done without keeps its old replica, and says
   * nothing of it until its next full report. Meanwhile it would refuse every copy.
   */
  private void noteLeftBehind(Map<Long, Block> blocks) {
    for (var before : custody.inventory().holdersOf(blocks.keySet()).entrySet()) {
      Block block = requireNonNull(blocks.get(before.getKey()));
      Clues old = requireNonNull(clues.get(block.id()));
      List<Sighting> sightings = new ArrayList<>(old.sightings());
      Set<String> accountedFor = new HashSet<>(holdersOf(block));
      sightings.forEach(sighting -> accountedFor.add(sighting.uuid()));
      before.getValue().stream()
          .filter(uuid -> !accountedFor.contains(uuid))
          .forEach(uuid -> sightings.add(Sighting.presumed(uuid, block)));
      clues.put(block.id(), new Clues(sightings, old.doubts()));
    }
  }

  /**
   * A replica that is queued for deletion must not be taken in again. An order for an older
   * generation than it has will not delete it.
   */
  private void dropCondemned(Transaction transaction) {
    Map<DeadReplica.Id, Long> condemned =
        transaction
            .readAll(
                clues.values().stream()
                    .flatMap(each -> each.sightings().stream())
                    .map(Review::orderFor)
                    .toList(),
                Lock.NONE)
            .stream()
            .collect(Collectors.toMap(DeadReplica::key, DeadReplica::generation));
    Predicate<Sighting> survives =
        sighting -> sighting.generation() > condemned.getOrDefault(orderFor(sighting), -1L);
    clues.replaceAll(
        (id, old) -> new Clues(old.sightings().stream().filter(survives).toList(), old.doubts()));
  }

  private static DeadReplica.Id orderFor(Sighting sighting) {
    return new DeadReplica.Id(sighting.uuid(), sighting.blockId());
  }

  /** For blocks that no file owns. The reaper knew nothing of their strays. */
  private void forget(List<Long> ids) {
    new ReplicaDisposal(store)
        .condemnUnowned(
            ids.stream()
                .flatMap(id -> requireNonNull(clues.get(id)).sightings().stream())
                .map(stray -> new DeadReplica(stray.uuid(), stray.blockId(), stray.generation()))
                .toList());
    for (long id : ids) {
      clues.remove(id);
      conditions.put(id, Set.of());
      holders.put(id, Set.of());
    }
  }

  /** The remedies whose locations the store now has. A move fails if its block has changed. */
  private List<Remedy> committed() throws InterruptedException {
    List<Remedy> committed = new ArrayList<>();
    List<Remedy> moving = new ArrayList<>();
    remedies.forEach(remedy -> (remedy.move().isPresent() ? moving : committed).add(remedy));
    for (int from = 0; from < moving.size(); from += MOVES_PER_CALL) {
      List<Remedy> some = moving.subList(from, Math.min(moving.size(), from + MOVES_PER_CALL));
      List<Move> moves = some.stream().map(remedy -> remedy.move().orElseThrow()).toList();
      Reply reply = nameNodes.call(Housekeeping.SHIM, new Request.Relocate(moves));
      if (!(reply instanceof Reply.Moved moved)) {
        WARNINGS.warn("Blocks' locations cannot be corrected for now: " + reply);
        break;
      }
      IntStream.range(0, some.size())
          .filter(moved.made()::get)
          .mapToObj(some::get)
          .forEach(committed::add);
    }
    return committed;
  }

  private void recordMissing() {
    List<Change> changes = new ArrayList<>();
    conditions.forEach(
        (id, found) -> {
          boolean missing = found.contains(Condition.MISSING);
          if (missing != backlog.with(Condition.MISSING).contains(id)) {
            MissingBlock row = new MissingBlock(id, witnesses.clock().wallMillis());
            changes.add(missing ? new Change.Put(row) : new Change.Delete(row.key()));
          }
        });
    if (!changes.isEmpty()) {
      try (Transaction transaction = store.begin()) {
        transaction.commit(changes);
      }
    }
  }

  private void note(Block block, Set<Condition> found) {
    conditions.put(block.id(), found);
    holders.put(block.id(), holdersOf(block));
  }

  private boolean isOnKnownVolumes(Block block) {
    return placesOf(block).size() == block.volumes().size() + block.corruptVolumes().size();
  }

  private Set<String> holdersOf(Block block) {
    return placesOf(block).stream().map(place -> place.node().uuid()).collect(Collectors.toSet());
  }

  private List<Place> placesOf(Block block) {
    return witnesses.map().allPlacesOf(block);
  }
}
