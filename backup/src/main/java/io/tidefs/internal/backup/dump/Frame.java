package io.tidefs.internal.backup.dump;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.protocol.wire.Tag;
import io.tidefs.internal.store.Table;
import java.util.List;

/** One part of a dump. The declarations are the format: a change needs a new {@link #VERSION}. */
sealed interface Frame {
  String MAGIC = "TIDEDUMP";
  int VERSION = 1;

  /** Before compression or after. */
  int MAX_BYTES = 1 << 20;

  Codec<Frame> CODEC = new Codec<>(Frame.class);

  @Tag(1)
  record Header(List<Schema> tables) implements Frame {}

  /** Its items are packed rows, or for a deletion packed keys. */
  @Tag(2)
  record Batch(Action action, String table, List<Bytes> items) implements Frame {}

  /** Its moment is the time that the dump shows, in milliseconds since 1970. */
  @Tag(3)
  record End(long items, long moment) implements Frame {}

  record Schema(String table, int keyColumns, List<String> columns) {
    static Schema of(Table<?> table) {
      return new Schema(table.name(), table.keyColumns(), table.columns());
    }
  }

  enum Action {
    INSERT,
    PUT,
    DELETE
  }
}
