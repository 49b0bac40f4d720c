package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.message.Reply.NamedValue;
import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * One extended attribute. An inode's are numbered from 0 with no gap, and its entry has their
 * count, because a name can be too long for a key. No instance caches them.
 */
public record XAttrRow(long inodeId, int ordinal, NamedValue attribute) implements Row {
  public static final Table<XAttrRow> TABLE =
      Table.of(
          "xattrs",
          XAttrRow.class,
          "inode_id ordinal",
          "attribute",
          in -> new XAttrRow(in.number(), in.integer(), XAttrRow.CODEC.decode(in.bytes())));

  private static final Codec<NamedValue> CODEC = new Codec<>(NamedValue.class);

  public record Id(long inodeId, int ordinal) implements Key<XAttrRow> {
    @Override
    public Table<XAttrRow> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(inodeId, ordinal);
    }
  }

  @Override
  public Id key() {
    return new Id(inodeId, ordinal);
  }

  @Override
  public List<Object> values() {
    return List.of(inodeId, ordinal, CODEC.encode(attribute));
  }
}
