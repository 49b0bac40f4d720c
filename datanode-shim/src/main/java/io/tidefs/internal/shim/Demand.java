package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.message.StoragePolicy;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import io.tidefs.internal.store.row.FileName;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How many replicas a file asks for, and on what storage. */
record Demand(int replication, StoragePolicy policy) {
  // Rows that are read without locks can seem to form a cycle.
  private static final int MAX_DEPTH = 1000;

  /**
   * Reads without locks, by file id. A file that is deleted or being renamed is left out.
   *
   * @param withPolicies whether it is worth climbing the tree for them
   */
  static Map<Long, Demand> read(
      Transaction transaction, Collection<Long> fileIds, boolean withPolicies) {
    List<FileName> names =
        transaction.readAll(fileIds.stream().map(FileName.Id::new).toList(), Lock.NONE);
    Map<Long, Integer> inherited = new HashMap<>();
    Map<Long, Demand> demands = new HashMap<>();
    for (Entry entry :
        transaction.readAll(names.stream().map(FileName::entry).toList(), Lock.NONE)) {
      FileAttributes file = entry.file();
      if (file != null) {
        int policy = withPolicies ? file.storagePolicy() : StoragePolicy.UNSET;
        if (withPolicies && policy == StoragePolicy.UNSET) {
          policy = inherited.computeIfAbsent(entry.parentId(), id -> policyOf(transaction, id));
        }
        demands.put(entry.id(), new Demand(file.replication(), StoragePolicy.of(policy)));
      }
    }
    return demands;
  }

  private static int policyOf(Transaction transaction, long directoryId) {
    long id = directoryId;
    for (int depth = 0; depth < MAX_DEPTH; depth++) {
      Contents contents = transaction.read(new Contents.Id(id), Lock.NONE);
      Entry entry =
          contents == null
              ? null
              : transaction.read(new Entry.Id(contents.parentId(), contents.name()), Lock.NONE);
      if (entry == null) {
        break;
      }
      if (entry.marks().directoryPolicy() != StoragePolicy.UNSET) {
        return entry.marks().directoryPolicy();
      }
      id = entry.parentId();
    }
    return StoragePolicy.UNSET;
  }
}
