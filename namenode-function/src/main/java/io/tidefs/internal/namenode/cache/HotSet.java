package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.HotPage;
import io.tidefs.internal.store.row.HotPage.Spot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A deployment's hot set in the store: a few pages, which whoever records last replaces. */
public final class HotSet {
  private static final int MAX_PAGES = 16;
  private static final int NAMES_PER_SPOT = 64;

  private final MetadataStore store;
  private final int deployment;

  public HotSet(MetadataStore store, int deployment) {
    this.store = store;
    this.deployment = deployment;
  }

  /** Keeps as many of the first spots as there is room for. */
  public void record(List<Spot> spots) {
    Deque<Spot> rest =
        spots.stream()
            .flatMap(HotSet::split)
            .filter(spot -> spot.bytes() <= HotPage.MAX_BYTES)
            .collect(Collectors.toCollection(ArrayDeque::new));
    List<Change> changes = new ArrayList<>();
    for (int number = 0; number < MAX_PAGES; number++) {
      HotPage page = new HotPage(deployment, number, takePage(rest));
      changes.add(page.spots().isEmpty() ? new Change.Delete(page.key()) : new Change.Put(page));
    }
    try (Transaction transaction = store.begin()) {
      transaction.commit(changes);
    }
  }

  /** The hottest come first. */
  public List<Spot> load() {
    try (Transaction transaction = store.begin()) {
      return transaction.scan(Range.of(HotPage.TABLE, deployment).limit(MAX_PAGES)).stream()
          .flatMap(page -> page.spots().stream())
          .toList();
    }
  }

  private static List<Spot> takePage(Deque<Spot> spots) {
    List<Spot> page = new ArrayList<>();
    int room = HotPage.MAX_BYTES;
    while (!spots.isEmpty() && spots.element().bytes() <= room) {
      room -= spots.element().bytes();
      page.add(spots.remove());
    }
    return page;
  }

  private static Stream<Spot> split(Spot spot) {
    List<Name> names = spot.names();
    return IntStream.iterate(
            0, from -> from == 0 || from < names.size(), from -> from + NAMES_PER_SPOT)
        .mapToObj(
            from ->
                new Spot(
                    spot.directory(),
                    names.subList(from, Math.min(names.size(), from + NAMES_PER_SPOT))));
  }
}
