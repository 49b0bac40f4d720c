package io.tidefs.internal.namenode.pipeline;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Origin;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Eras;
import io.tidefs.internal.store.row.RecordedReply;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A call, and where its one reply goes.
 *
 * @param subjectTo as in {@link NameNode#submit(Call, Consumer, Consumer)}
 * @param findings null while it may share a transaction with others
 */
record Job(
    Call call, Consumer<Reply> replyTo, Consumer<Access> subjectTo, @Nullable Findings findings) {
  Job(Call call, Consumer<Reply> replyTo) {
    this(call, replyTo, subject -> {}, null);
  }

  Job with(Findings newFindings) {
    return new Job(call, replyTo, subjectTo, newFindings);
  }

  void reply(Reply reply) {
    replyTo.accept(reply);
  }

  void fail(Fault fault, String message) {
    reply(new Reply.Failure(fault, message));
  }

  void fail(StoreException e) {
    fail(
        e.kind() == StoreException.Kind.FATAL ? Fault.INTERNAL : Fault.UNAVAILABLE,
        requireNonNull(e.getMessage()));
  }

  boolean isMutation() {
    return call.request() instanceof Request.Mutation;
  }

  /**
   * Where its reply is to be recorded, and then where else an earlier attempt's may be.
   *
   * <p>The attempts of one origin name different eras, so they go by the store's, which their locks
   * hold still. Two that overlap therefore meet on one key, and a later one finds the earlier's.
   */
  List<RecordedReply.Id> replyKeys(Counter current) {
    Origin origin = call.origin();
    if (origin == null) {
      return List.of(new RecordedReply.Id(call.id()));
    }
    // Until the counter is locked, the call's own era is the better guess.
    long latest = Math.max(current.nextValue(), call.id().era());
    return LongStream.range(0, Eras.ERAS_KEPT)
        .mapToObj(age -> new RecordedReply.Id(origin.in(latest - age)))
        .toList();
  }
}
