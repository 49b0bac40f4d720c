package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.shim.Housekeeping.NameNodes;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.LeaseRenewal;
import io.tidefs.internal.store.row.OpenFile;
import io.tidefs.internal.store.row.Recovery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has instances close the files that writers have left. It starts none unless a file is due. */
final class LeaseMonitor {
  static final Duration PAUSE = Duration.ofSeconds(10);

  private static final Logger LOG = LoggerFactory.getLogger(LeaseMonitor.class);
  private static final int FILES_PER_SWEEP = 10_000;

  private final MetadataStore store;
  private final NameNodes nameNodes;
  private final Clock clock;

  LeaseMonitor(MetadataStore store, NameNodes nameNodes, Clock clock) {
    this.store = store;
    this.nameNodes = nameNodes;
    this.clock = clock;
  }

  /** Begins the recoveries that the hard limit calls for, and repeats those that are overdue. */
  void sweep() {
    for (long file : dueFiles()) {
      if (!send(new Request.RecoverAbandoned(file))) {
        return;
      }
    }
  }

  /** Returns whether it is worth sending more. A later sweep makes up for whatever fails. */
  boolean send(Request<?> request) {
    try {
      if (nameNodes.call(Housekeeping.SHIM, request) instanceof Reply.Failure failure) {
        LOG.warn("{} failed: {}", request, failure.message().replaceAll("\\p{Cntrl}", " "));
        return failure.fault() != Fault.UNAVAILABLE;
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private List<Long> dueFiles() {
    long now = clock.wallMillis();
    List<Long> due = new ArrayList<>();
    try (Transaction transaction = store.begin()) {
      Range.of(Recovery.TABLE).forEachPage(transaction, page -> addSome(due, overdue(page, now)));
      Range.of(OpenFile.TABLE)
          .forEachPage(transaction, page -> addSome(due, lapsed(page, transaction, now)));
    }
    return due;
  }

  private static void addSome(List<Long> due, Stream<Long> files) {
    files.limit(FILES_PER_SWEEP - due.size()).forEach(due::add);
  }

  private static Stream<Long> overdue(List<Recovery> page, long now) {
    return page.stream().filter(recovery -> recovery.isOverdue(now)).map(Recovery::fileId);
  }

  private static Stream<Long> lapsed(List<OpenFile> page, Transaction transaction, long now) {
    List<OpenFile> old =
        page.stream()
            .filter(lease -> !lease.holder().equals(Recovery.HOLDER))
            .filter(lease -> lease.hasLapsed(OpenFile.HARD_LIMIT, null, now))
            .toList();
    Map<String, LeaseRenewal> renewals = new HashMap<>();
    transaction
        .readAll(old.stream().map(OpenFile::renewal).distinct().toList(), Lock.NONE)
        .forEach(renewal -> renewals.put(renewal.holder(), renewal));
    return old.stream()
        .filter(lease -> lease.hasLapsed(OpenFile.HARD_LIMIT, renewals.get(lease.holder()), now))
        .map(OpenFile::fileId);
  }
}
