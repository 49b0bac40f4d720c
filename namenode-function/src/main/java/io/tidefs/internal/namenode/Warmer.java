package io.tidefs.internal.namenode;

import io.tidefs.internal.coherence.Territory;
import io.tidefs.internal.namenode.cache.HotSet;
import io.tidefs.internal.namenode.cache.NamespaceCache;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.store.row.HotPage.Spot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Warms an empty cache from its deployment's hot set, and from then on records that set now and
 * then. Warming is nothing but ordinary reads, so a set that is out of date can cost only time.
 */
final class Warmer {
  // A client that makes a few calls and goes would pay for a warm cache and never use it.
  private static final int CALLS_BEFORE_WARMING = 32;
  private static final int CALLS_BETWEEN_RECORDS = 256;
  private static final long FIRST_RECORD_NANOS = TimeUnit.SECONDS.toNanos(8);
  private static final long LATER_RECORD_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
  private static final int ENTRIES_LOOKED_AT = 50_000;
  private static final int READS_AT_ONCE = 8;
  private static final int RESERVED_BYTES = 1 << 20;
  private static final RequestId NO_ID = new RequestId(0, 0, 0);

  private final HotSet hotSet;
  private final NamespaceCache cache;
  private final BiConsumer<Call, Consumer<Reply>> nameNode;
  private final Caller superuser;
  private final Clock clock;
  private final AtomicReference<@Nullable Territory> emptied = new AtomicReference<>();

  /** Null until the hot set has been loaded for this life of the cache. */
  private @Nullable Iterator<Request<?>> reads;

  private @Nullable Territory territory;
  private long callsBefore;
  private long callsAtLastTurn;
  private long recordAt;

  Warmer(
      HotSet hotSet,
      NamespaceCache cache,
      BiConsumer<Call, Consumer<Reply>> nameNode,
      String superuser,
      Clock clock) {
    this.hotSet = hotSet;
    this.cache = cache;
    this.nameNode = nameNode;
    this.superuser = new Caller(superuser, List.of());
    this.clock = clock;
  }

  /** The cache has started anew. May be called by any thread. */
  void emptied(Territory newTerritory) {
    emptied.set(newTerritory);
  }

  /** Does a bounded piece of whatever is due, if the count of clients' calls has moved. */
  void takeTurn(long calls) throws InterruptedException {
    Territory fresh = emptied.getAndSet(null);
    if (fresh != null) {
      territory = fresh;
      reads = null;
      callsBefore = calls;
      recordAt = clock.nanos() + FIRST_RECORD_NANOS;
    }
    if (calls == callsAtLastTurn) {
      return;
    }
    callsAtLastTurn = calls;
    if (reads == null && territory != null && calls - callsBefore >= CALLS_BEFORE_WARMING) {
      reads = readsFor(territory);
    }
    if (reads != null && reads.hasNext()) {
      warm(reads);
    } else if (reads != null
        && calls - callsBefore >= CALLS_BETWEEN_RECORDS
        && clock.nanos() - recordAt >= 0) {
      callsBefore = calls;
      recordAt = clock.nanos() + LATER_RECORD_NANOS;
      List<Spot> spots = cache.hotSpots(ENTRIES_LOOKED_AT);
      if (!spots.isEmpty()) {
        hotSet.record(spots);
      }
    }
  }

  private Iterator<Request<?>> readsFor(Territory own) {
    return hotSet.load().stream()
        .filter(spot -> own.ownsChildrenOf(spot.directory()))
        .flatMap(Warmer::readsOf)
        .iterator();
  }

  private static Stream<Request<?>> readsOf(Spot spot) {
    return spot.names().isEmpty()
        ? Stream.of(new Request.Listing(spot.directory(), Name.EMPTY, true))
        : spot.names().stream().map(name -> new Request.Stat(spot.directory().child(name), true));
  }

  /** A few at a time, since clients' own misses queue behind them. */
  private void warm(Iterator<Request<?>> pending) throws InterruptedException {
    long endsAt = clock.nanos() + TURN_NANOS;
    while (pending.hasNext() && clock.nanos() - endsAt < 0) {
      if (!cache.hasRoomFor(RESERVED_BYTES)) {
        reads = Collections.emptyIterator();
        return;
      }
      List<CompletableFuture<Reply>> replies = new ArrayList<>();
      while (replies.size() < READS_AT_ONCE && pending.hasNext()) {
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        nameNode.accept(new Call(NO_ID, superuser, pending.next()), reply::complete);
        replies.add(reply);
      }
      for (CompletableFuture<Reply> reply : replies) {
        clock.await(reply, TURN_NANOS);
      }
    }
  }
}
