package io.tidefs.internal.protocol.message;

import io.tidefs.internal.protocol.wire.Codec;
import org.jspecify.annotations.Nullable;

/** A request on its way to an instance. Only a mutation that a gateway relays has an origin. */
public record Call(RequestId id, Caller caller, Request<?> request, @Nullable Origin origin) {
  public static final Codec<Call> CODEC = new Codec<>(Call.class);

  public Call(RequestId id, Caller caller, Request<?> request) {
    this(id, caller, request, null);
  }
}
