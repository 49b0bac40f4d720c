package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.row.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Rows as they stood while a transaction held their locks, and the names that were absent. */
public final class Facts {
  private final Map<Key<?>, Row> rows = new HashMap<>();
  private final Map<Long, List<Name>> namesByDirectory = new HashMap<>();

  /** Takes an empty value for a row that is absent. */
  public Facts(Map<Key<?>, Optional<Row>> proven) {
    proven.forEach(
        (key, row) -> {
          row.ifPresent(present -> rows.put(key, present));
          if (key instanceof Entry.Id entry) {
            namesByDirectory
                .computeIfAbsent(entry.parentId(), id -> new ArrayList<>())
                .add(entry.name());
          }
        });
  }

  List<Name> namesIn(long directoryId) {
    return namesByDirectory.getOrDefault(directoryId, List.of());
  }

  <R extends Row> @Nullable R get(Key<R> key) {
    return key.table().type().cast(rows.get(key));
  }
}
