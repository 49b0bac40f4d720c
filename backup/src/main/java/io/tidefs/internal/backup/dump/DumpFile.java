package io.tidefs.internal.backup.dump;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.backup.Meter;
import io.tidefs.internal.backup.Namespace;
import io.tidefs.internal.backup.Tables;
import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.journal.Cells;
import io.tidefs.internal.store.row.Identity;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A dump to be loaded. It stays open, so a newer one that takes its name is not mixed in. */
public final class DumpFile implements Namespace {
  private final Path path;
  private final FileChannel file;
  private final Consumer<String> progress;
  private @Nullable Identity identity;
  private Instant moment = Instant.EPOCH;

  private DumpFile(Path path, FileChannel file, Consumer<String> progress) {
    this.path = path;
    this.file = file;
    this.progress = progress;
  }

  /** Reads every row, and fails unless the dump is whole and this release can load it. */
  public static DumpFile check(Path path, Consumer<String> progress) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new IOException(
          path + (Files.exists(path) ? " is not a regular file." : " does not exist."));
    }
    DumpFile dump = new DumpFile(path, FileChannel.open(path), progress);
    try {
      dump.read("Checking the dump", change -> {});
      return dump;
    } catch (IOException e) {
      dump.close();
      throw new IOException(e.getMessage() + ". Nothing was changed.", e);
    }
  }

  @Override
  public Identity identity() {
    return requireNonNull(identity);
  }

  /** When the file system was as the dump shows it. */
  public Instant moment() {
    return moment;
  }

  @Override
  public void writeTo(Consumer<Change> store) throws IOException {
    read("Loading", store);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void read(String step, Consumer<Change> sink) throws IOException {
    Meter meter = new Meter(progress, step, "bytes", file.size());
    try {
      read(new FrameReader(Channels.newInputStream(file.position(0))), meter, sink);
    } catch (FrameReader.Unfit e) {
      throw new IOException(path + " " + e.getMessage(), e);
    }
  }

  private void read(FrameReader frames, Meter meter, Consumer<Change> sink) throws IOException {
    if (!(frames.next() instanceof Frame.Header header)) {
      throw frames.damaged("it has no header");
    }
    Map<String, Table<?>> tables = tablesOf(header);
    long items = 0;
    long position = 0;
    Frame frame = frames.next();
    for (; frame instanceof Frame.Batch batch; frame = frames.next()) {
      for (Bytes item : batch.items()) {
        Change change = changeOf(batch, item, tables, frames);
        if (change.row() instanceof Identity found) {
          identity = found;
        }
        sink.accept(change);
      }
      items += batch.items().size();
      meter.add(frames.position() - position);
      position = frames.position();
    }
    if (!(frame instanceof Frame.End end) || end.items() != items || identity == null) {
      throw frames.damaged("rows are missing");
    }
    frames.expectEnd();
    moment = Instant.ofEpochMilli(end.moment());
  }

  private static Map<String, Table<?>> tablesOf(Frame.Header header) throws FrameReader.Unfit {
    Map<Frame.Schema, Table<?>> known = new HashMap<>();
    Tables.ALL.forEach(table -> known.put(Frame.Schema.of(table), table));
    Map<String, Table<?>> tables = new HashMap<>();
    for (Frame.Schema schema : header.tables()) {
      Table<?> table = known.get(schema);
      if (table == null) {
        throw new FrameReader.Unfit(
            "has the table %s in a form that this release does not know. Use the one that wrote it"
                .formatted(Warnings.excerpt(schema.table())));
      }
      tables.put(table.name(), table);
    }
    return tables;
  }

  private static Change changeOf(
      Frame.Batch batch, Bytes item, Map<String, Table<?>> tables, FrameReader frames)
      throws FrameReader.Unfit {
    try {
      Table<?> table = requireNonNull(tables.get(batch.table()));
      return switch (batch.action()) {
        case INSERT -> new Change.Insert(Cells.row(table, item.toArray()));
        case PUT -> new Change.Put(Cells.row(table, item.toArray()));
        case DELETE -> new Change.Delete(Cells.key(table, item.toArray()));
      };
    } catch (RuntimeException e) {
      throw frames.damaged("an item does not fit the table " + Warnings.excerpt(batch.table()));
    }
  }
}
