package io.tidefs.internal.protocol.message;

import io.tidefs.internal.protocol.wire.Codec;

/** A request on its way to an instance. */
public record Call(RequestId id, Caller caller, Request<?> request) {
  public static final Codec<Call> CODEC = new Codec<>(Call.class);
}
