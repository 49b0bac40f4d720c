package io.tidefs.internal.simulation;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.StoreException.Kind;
import io.tidefs.internal.store.Transaction;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** One machine's connections to the {@link StoreServer}. */
record StoreClient(World world, Machine machine, StoreServer server, long timeout)
    implements MetadataStore {
  @Override
  public Transaction begin() {
    return new Connection();
  }

  @Override
  public void close() {}

  private final class Connection implements Transaction {
    private StoreServer.Session session;

    @Override
    public Map<Key<?>, Row> read(List<Read> reads) {
      return reads.isEmpty()
          ? Map.of()
          : ask((to, reply) -> to.read(reads, reply)).stream()
              .collect(Collectors.toMap(Row::key, row -> row, (earlier, later) -> later));
    }

    @Override
    public <R extends Row> List<R> scan(Range<R> range) {
      return ask((to, reply) -> to.scan(range, reply)).stream()
          .map(range.table().type()::cast)
          .toList();
    }

    @Override
    public void commit(Collection<Change> changes) {
      List<Change> sent = List.copyOf(changes);
      ask((to, reply) -> to.commit(sent, reply));
      session = null;
    }

    @Override
    public void rollback() {
      StoreServer.Session abandoned = session;
      session = null;
      if (abandoned != null) {
        world
            .network()
            .send(machine, server.machine(), () -> abandoned.abort(Kind.CONFLICT, "Rolled back"));
      }
    }

    @Override
    public void close() {
      rollback();
    }

    /** A request that times out here may still reach the server, and a commit still happen. */
    private List<Row> ask(BiConsumer<StoreServer.Session, Consumer<StoreServer.Result>> request) {
      StoreServer.Session current = session == null ? server.newSession(machine) : session;
      session = current;
      CompletableFuture<StoreServer.Result> reply =
          world
              .network()
              .request(machine, server.machine(), replyTo -> request.accept(current, replyTo));
      StoreServer.Result result =
          machine
              .await(reply, timeout)
              .orElse(new StoreServer.Result(List.of(), Kind.UNAVAILABLE, "The store is silent"));
      if (result.error() != null) {
        rollback();
        throw new StoreException(result.error(), result.message(), null);
      }
      return result.rows();
    }
  }
}
