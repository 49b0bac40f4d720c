package io.tidefs.internal.simulation;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.StoreException.Kind;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.row.Identity;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A store that is as weak as MySQL NDB Cluster. It works row by row, and other transactions come in
 * between: so there is no snapshot, and a commit shows and frees its rows piecemeal. It locks the
 * keys of a statement in any order and absent rows not at all, ends a deadlock only by timeout, and
 * answers every error with a whole rollback.
 */
final class StoreServer {
  private static final long LOCK_WAIT = 1200 * Weather.MILLI;
  private static final NavigableMap<Key<?>, Row> NO_KEYS = new TreeMap<>(Key.ORDER);

  /** The rows that were asked for, or why the transaction is over. */
  record Result(List<Row> rows, StoreException.Kind error, String message) {}

  private final World world;
  private final Machine machine;
  private final long idleLimit;
  private final Map<String, NavigableMap<Key<?>, Row>> tables = new HashMap<>();
  private final RowLocks<Session> locks = new RowLocks<>();

  /** Keys that a commit under way is writing. A locking read waits for them, even if absent. */
  private final NavigableMap<Key<?>, Session> prepared = new TreeMap<>(Key.ORDER);

  private final Set<Session> open = new LinkedHashSet<>();
  private int sessions;

  /** A transaction that is idle for {@code idleLimit} loses its locks. */
  StoreServer(World world, long idleLimit) {
    this.world = world;
    this.machine = world.newMachine("store");
    this.idleLimit = idleLimit;
  }

  Machine machine() {
    return machine;
  }

  /** Keeps what has been committed, and rolls back the rest. */
  void restart(long downtime) {
    machine.freeze(downtime);
    List.copyOf(open).forEach(session -> session.abort(Kind.UNAVAILABLE, "The store restarted"));
  }

  Session newSession(Machine client) {
    return new Session(client + "'s transaction " + sessions++);
  }

  private NavigableMap<Key<?>, Row> rowsOf(Table<?> table) {
    return tables.computeIfAbsent(table.name(), name -> new TreeMap<>(Key.ORDER));
  }

  private static Optional<Key<?>> firstIn(
      Range<?> range, NavigableMap<Key<?>, ?> keys, Key<?> last) {
    return (last == null ? keys : keys.tailMap(last, false))
        .keySet().stream()
            .filter(key -> key.table() == range.table())
            .filter(
                key -> range.partition() == null || key.values().get(0).equals(range.partition()))
            .findFirst();
  }

  private <T> List<T> shuffled(Collection<T> items) {
    List<T> list = new ArrayList<>(items);
    for (int i = list.size() - 1; i > 0; i--) {
      Collections.swap(list, i, world.weather().random().nextInt(i + 1));
    }
    return list;
  }

  /** One transaction. It takes one request at a time. */
  final class Session {
    private final String name;
    private final List<Row> found = new ArrayList<>();
    private Consumer<Result> replyTo;
    private boolean over;
    private boolean pastCommitPoint;

    /** Counts what it has done, so that a timer can tell whether it has moved on. */
    private long progress;

    private Session(String name) {
      this.name = name;
    }

    void read(List<Read> reads, Consumer<Result> reply) {
      if (accept(reply)) {
        inTurn(inLockingOrder(reads).iterator(), this::readRow, this::succeed);
      }
    }

    void scan(Range<?> range, Consumer<Result> reply) {
      if (accept(reply)) {
        scanOn(range, range.after());
      }
    }

    void commit(Collection<Change> changes, Consumer<Result> reply) {
      if (accept(reply)) {
        List<Change> sorted =
            changes.stream().sorted(Comparator.comparing(Change::key, Key.ORDER)).toList();
        inTurn(shuffled(sorted).iterator(), this::prepare, () -> apply(sorted));
      }
    }

    void abort(Kind error, String message) {
      if (!over && !pastCommitPoint) {
        world.trace(() -> name + " ends: " + message);
        end();
        answer(new Result(List.of(), error, message));
      }
    }

    private boolean accept(Consumer<Result> reply) {
      replyTo = reply;
      progress++;
      if (over) {
        answer(new Result(List.of(), Kind.UNAVAILABLE, "The transaction has been rolled back"));
      } else {
        open.add(this);
      }
      return !over;
    }

    /** Neighbours of one table and mode make one statement. */
    private List<Read> inLockingOrder(List<Read> reads) {
      List<Read> order = new ArrayList<>();
      for (int to = 1; to <= reads.size(); to++) {
        Read first = reads.get(order.size());
        if (to == reads.size()
            || reads.get(to).lock() != first.lock()
            || reads.get(to).key().table() != first.key().table()) {
          order.addAll(shuffled(reads.subList(order.size(), to)));
        }
      }
      return order;
    }

    private void readRow(Read read, Runnable next) {
      Map<Key<?>, Row> rows = rowsOf(read.key().table());
      if (read.lock() == Lock.NONE
          || !(rows.containsKey(read.key()) || prepared.containsKey(read.key()))) {
        Optional.ofNullable(rows.get(read.key())).ifPresent(found::add);
        next.run();
        return;
      }
      lock(
          read.key(),
          read.lock(),
          () -> {
            Optional.ofNullable(rows.get(read.key()))
                .ifPresentOrElse(found::add, () -> locks.release(this, read.key()));
            next.run();
          });
    }

    private void scanOn(Range<?> range, Key<?> last) {
      Optional<Key<?>> next =
          Stream.of(rowsOf(range.table()), range.settled() ? prepared : NO_KEYS)
              .flatMap(keys -> firstIn(range, keys, last).stream())
              .min(Key.ORDER);
      if (next.isEmpty() || found.size() == range.limit()) {
        succeed();
      } else {
        readRow(
            new Read(next.get(), range.settled() ? Lock.SHARED : Lock.NONE),
            () -> soon(() -> scanOn(range, next.get())));
      }
    }

    private void prepare(Change change, Runnable next) {
      lock(
          change.key(),
          Lock.EXCLUSIVE,
          () -> {
            if (change instanceof Change.Insert
                && rowsOf(change.key().table()).containsKey(change.key())) {
              abort(Kind.CONFLICT, "Duplicate key " + change.key());
            } else {
              prepared.put(change.key(), this);
              next.run();
            }
          });
    }

    private void apply(List<Change> changes) {
      pastCommitPoint = true;
      Map<Key<?>, Change> byKey = new HashMap<>();
      changes.forEach(change -> byKey.put(change.key(), change));
      inTurn(
          shuffled(locks.claimedBy(this)).iterator(),
          (key, next) -> {
            if (byKey.containsKey(key)) {
              rowsOf(key.table()).compute(key, (same, old) -> byKey.get(key).row());
              prepared.remove(key);
            }
            locks.release(this, key);
            if (world.weather().stallsACommit()) {
              // As when another node has to take over from the coordinator.
              later(world.weather().between(20 * Weather.MILLI, 200 * Weather.MILLI), next);
            } else {
              next.run();
            }
          },
          () -> {
            // The cluster's identity is random, and would make two traces of one seed differ.
            if (changes.stream().noneMatch(change -> change.row() instanceof Identity)) {
              world.trace(() -> name + " commits " + changes);
            }
            end();
            succeed();
          });
    }

    private void lock(Key<?> key, Lock lock, Runnable next) {
      long asked = progress;
      locks.acquire(
          this,
          key,
          lock,
          () -> {
            progress++;
            later(0, next);
          });
      if (progress == asked) {
        unlessItMovesOn(LOCK_WAIT, () -> abort(Kind.CONFLICT, "Timed out waiting for " + key));
      }
    }

    private <T> void inTurn(Iterator<T> items, BiConsumer<T, Runnable> step, Runnable done) {
      if (items.hasNext()) {
        step.accept(items.next(), () -> soon(() -> inTurn(items, step, done)));
      } else {
        done.run();
      }
    }

    private void soon(Runnable step) {
      if (world.weather().chance(0.15)) {
        later(world.weather().delay(), step);
      } else {
        step.run();
      }
    }

    private void later(long nanos, Runnable step) {
      machine.post(
          nanos,
          () -> {
            if (!over) {
              step.run();
            }
          });
    }

    private void unlessItMovesOn(long nanos, Runnable action) {
      long before = progress;
      later(
          nanos,
          () -> {
            if (progress == before) {
              action.run();
            }
          });
    }

    private void succeed() {
      answer(new Result(List.copyOf(found), null, null));
      found.clear();
      unlessItMovesOn(idleLimit, () -> abort(Kind.UNAVAILABLE, "It was idle for too long"));
    }

    private void answer(Result result) {
      if (replyTo != null) {
        replyTo.accept(result);
        replyTo = null;
      }
    }

    private void end() {
      over = true;
      open.remove(this);
      prepared.values().removeIf(this::equals);
      locks.releaseAll(this);
    }
  }
}
