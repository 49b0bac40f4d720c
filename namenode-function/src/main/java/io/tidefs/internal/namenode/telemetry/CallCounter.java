package io.tidefs.internal.namenode.telemetry;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.row.Series;
import io.tidefs.internal.store.row.Series.Kind;
import io.tidefs.internal.store.row.Series.Outcome;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts calls and their times. A call costs three additions, with no lock and no allocation. */
final class CallCounter {
  /** The names in HDFS's {@code ClientProtocol}, where they differ from the requests' own. */
  private static final Map<Class<?>, String> NAMES =
      Map.ofEntries(
          Map.entry(Request.Stat.class, "getFileInfo"),
          Map.entry(Request.Listing.class, "getListing"),
          Map.entry(Request.Locate.class, "getBlockLocations"),
          Map.entry(Request.Summarize.class, "getContentSummary"),
          Map.entry(Request.IsClosed.class, "isFileClosed"),
          Map.entry(Request.StrictRename.class, "rename2"),
          Map.entry(Request.GetAcl.class, "getAclStatus"),
          Map.entry(Request.Sync.class, "fsync"),
          Map.entry(Request.NewGeneration.class, "updateBlockForPipeline"),
          Map.entry(Request.WidenPipeline.class, "getAdditionalDatanode"),
          Map.entry(Request.GetDefaults.class, "getServerDefaults"),
          Map.entry(Request.GetDatanodes.class, "getDatanodeReport"),
          Map.entry(Request.ReportBadReplicas.class, "reportBadBlocks"),
          Map.entry(Request.ListDamagedFiles.class, "listCorruptFileBlocks"));

  private final Map<Class<?>, Map<Outcome, LongAdder>> outcomes = new ConcurrentHashMap<>();
  private final Map<Kind, LongAdder[]> buckets = new EnumMap<>(Kind.class);
  private final Map<Kind, LongAdder> nanosByKind = adders(Kind.class);

  CallCounter() {
    for (Kind kind : Kind.values()) {
      LongAdder[] histogram = new LongAdder[Series.Bucket.COUNT];
      Arrays.setAll(histogram, index -> new LongAdder());
      buckets.put(kind, histogram);
    }
  }

  void count(Request<?> request, Reply reply, boolean cached, long nanos) {
    // Clients send these two for their own purposes.
    if (request instanceof Request.Occupy || request instanceof Request.GetEra) {
      return;
    }
    Map<Outcome, LongAdder> ofOperation = outcomes.get(request.getClass());
    if (ofOperation == null) {
      ofOperation = outcomes.computeIfAbsent(request.getClass(), type -> adders(Outcome.class));
    }
    requireNonNull(ofOperation.get(outcomeOf(reply))).increment();
    Kind kind = cached ? Kind.CACHED_READ : uncachedKindOf(request);
    requireNonNull(buckets.get(kind))[Series.Bucket.indexOf(nanos)].increment();
    requireNonNull(nanosByKind.get(kind)).add(nanos);
  }

  /** All that has been counted so far, in a map of the caller's own. */
  Map<Series, Long> read() {
    Map<Series, Long> counts = new HashMap<>();
    outcomes.forEach(
        (type, adders) ->
            adders.forEach(
                (outcome, calls) ->
                    counts.put(new Series.Calls(nameOf(type), outcome), calls.sum())));
    buckets.forEach(
        (kind, histogram) -> {
          for (int index = 0; index < histogram.length; index++) {
            counts.put(new Series.Bucket(kind, index), histogram[index].sum());
          }
        });
    nanosByKind.forEach((kind, nanos) -> counts.put(new Series.Micros(kind), nanos.sum() / 1000));
    return counts;
  }

  private static Kind uncachedKindOf(Request<?> request) {
    return request instanceof Request.Mutation || request instanceof Request.Reap
        ? Kind.WRITE
        : Kind.STORE_READ;
  }

  private static Outcome outcomeOf(Reply reply) {
    if (!(reply instanceof Reply.Failure failure)) {
      return Outcome.OK;
    }
    return switch (failure.fault()) {
      case UNAVAILABLE, INTERNAL, TOO_LATE -> Outcome.FAILED;
      default -> Outcome.REFUSED;
    };
  }

  private static String nameOf(Class<?> type) {
    String name = type.getSimpleName();
    return NAMES.getOrDefault(type, Character.toLowerCase(name.charAt(0)) + name.substring(1));
  }

  private static <E extends Enum<E>> Map<E, LongAdder> adders(Class<E> type) {
    Map<E, LongAdder> adders = new EnumMap<>(type);
    EnumSet.allOf(type).forEach(constant -> adders.put(constant, new LongAdder()));
    return adders;
  }
}
