package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** The reply to a mutation, committed with its changes, for any later attempt of the same call. */
public record RecordedReply(long client, long callNumber, long recordedAt, Reply reply)
    implements Row {
  public static final Table<RecordedReply> TABLE =
      Table.of(
          "replies",
          RecordedReply.class,
          "client call_number",
          "recorded_at reply",
          in ->
              new RecordedReply(
                  in.number(), in.number(), in.number(), RecordedReply.CODEC.decode(in.bytes())));

  private static final Codec<Reply> CODEC = new Codec<>(Reply.class);

  public record Id(long client, long callNumber) implements Key<RecordedReply> {
    @Override
    public Table<RecordedReply> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(client, callNumber);
    }
  }

  @Override
  public Id key() {
    return new Id(client, callNumber);
  }

  @Override
  public List<Object> values() {
    return List.of(client, callNumber, recordedAt, CODEC.encode(reply));
  }
}
