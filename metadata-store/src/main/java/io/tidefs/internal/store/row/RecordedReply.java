package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** The reply to a mutation, committed with its changes, for any later attempt of the same call. */
public record RecordedReply(RequestId id, Reply reply) implements Row {
  public static final Table<RecordedReply> TABLE =
      Table.of(
          "replies",
          RecordedReply.class,
          "era client call_number",
          "reply",
          in ->
              new RecordedReply(
                  new RequestId(in.number(), in.number(), in.number()),
                  RecordedReply.CODEC.decode(in.bytes())));

  private static final Codec<Reply> CODEC = new Codec<>(Reply.class);

  public record Id(RequestId request) implements Key<RecordedReply> {
    @Override
    public Table<RecordedReply> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(request.era(), request.client(), request.sequence());
    }
  }

  @Override
  public Id key() {
    return new Id(id);
  }

  @Override
  public List<Object> values() {
    return List.of(id.era(), id.client(), id.sequence(), CODEC.encode(reply));
  }
}
