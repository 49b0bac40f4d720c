package io.tidefs.internal.protocol.message;

import io.tidefs.internal.protocol.wire.Envelope;
import org.jspecify.annotations.Nullable;

/** A call sent through OpenWhisk, with the place where its client would like a link, if any. */
public record Invocation(Call call, @Nullable Callback callback) {
  public static final Envelope<Invocation> ENVELOPE =
      new Envelope<>("invocation", Invocation.class);

  /** A client's link server, and the secret that opens a link to it. */
  public record Callback(String host, int port, String secret) {
    @Override
    public String toString() {
      return host + ":" + port;
    }
  }

  /** The reply, and which instance the platform chose. It has the same number in its hello. */
  public record Result(Reply reply, Notes notes, long instance) {
    public static final Envelope<Result> ENVELOPE = new Envelope<>("outcome", Result.class);
  }
}
