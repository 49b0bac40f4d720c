package io.tidefs.internal.store.telemetry;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Counts;
import io.tidefs.internal.store.row.DeploymentTotals;
import io.tidefs.internal.store.row.LogEnd;
import io.tidefs.internal.store.row.RunningInstance;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an instance has counted and logged since its last report. The counts are added to its
 * deployment's, so they stay when the instance goes, and no sum ever falls.
 *
 * @param sender the instance's row from now on, which has this report's number
 * @param lines whole lines for each log that has any
 */
public record Report(RunningInstance sender, Counts counts, Map<StoredLog, Bytes> lines) {
  /** Commits it, unless an earlier attempt has, and returns the new end of each log it added to. */
  public Map<StoredLog, Long> file(MetadataStore store) {
    DeploymentTotals.Id totalsKey = new DeploymentTotals.Id(sender.deployment());
    List<Key<?>> keys = new ArrayList<>();
    if (!counts.isEmpty()) {
      keys.add(totalsKey);
    }
    lines.keySet().stream().sorted().map(StoredLog::endKey).forEach(keys::add);
    // Last, so that an earlier attempt which still holds one of the others has ended by then.
    keys.add(sender.key());

    try (Transaction transaction = store.begin()) {
      Map<Key<?>, Row> rows =
          transaction.read(keys.stream().map(key -> new Read(key, Lock.EXCLUSIVE)).toList());
      if (rows.get(sender.key()) instanceof RunningInstance known
          && known.lastReport() >= sender.lastReport()) {
        return Map.of();
      }
      List<Change> changes = new ArrayList<>();
      changes.add(new Change.Put(sender));
      if (!counts.isEmpty()) {
        changes.add(addTo((DeploymentTotals) rows.get(totalsKey)));
      }
      Map<StoredLog, Long> ends = new EnumMap<>(StoredLog.class);
      lines.forEach(
          (log, text) -> {
            LogEnd end = (LogEnd) rows.get(log.endKey());
            changes.addAll(log.append(end, text));
            ends.put(log, (end == null ? 0 : end.nextByte()) + text.length());
          });
      transaction.commit(changes);
      return ends;
    }
  }

  private Change addTo(@Nullable DeploymentTotals totals) {
    // An absent row cannot be locked, but only one of two inserts succeeds.
    return totals == null
        ? new Change.Insert(new DeploymentTotals(sender.deployment(), counts))
        : new Change.Put(new DeploymentTotals(sender.deployment(), totals.counts().plus(counts)));
  }
}
