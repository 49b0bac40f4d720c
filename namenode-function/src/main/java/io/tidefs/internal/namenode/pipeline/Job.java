package io.tidefs.internal.namenode.pipeline;

import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.row.RecordedReply;
import java.util.function.Consumer;

/** A call, and where its one reply goes. */
record Job(Call call, Consumer<Reply> replyTo) {
  void reply(Reply reply) {
    replyTo.accept(reply);
  }

  void fail(Fault fault, String message) {
    reply(new Reply.Failure(fault, message));
  }

  boolean isMutation() {
    return call.request() instanceof Request.Mutation;
  }

  RecordedReply.Id replyKey() {
    return new RecordedReply.Id(call.id());
  }
}
