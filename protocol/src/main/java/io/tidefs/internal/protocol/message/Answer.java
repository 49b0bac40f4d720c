package io.tidefs.internal.protocol.message;

import io.tidefs.internal.protocol.wire.Codec;

/** A reply on its way back, with the sequence number of the call's {@link RequestId}. */
public record Answer(long sequence, Reply reply, Notes notes) {
  public static final Codec<Answer> CODEC = new Codec<>(Answer.class);
}
