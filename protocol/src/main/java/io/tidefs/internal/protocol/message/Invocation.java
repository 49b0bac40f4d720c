package io.tidefs.internal.protocol.message;

import io.tidefs.internal.protocol.wire.Envelope;

/** A call sent through OpenWhisk, with the place where its client would like a link. */
public record Invocation(Call call, Callback callback) {
  public static final Envelope<Invocation> ENVELOPE =
      new Envelope<>("invocation", Invocation.class);

  /** A client's link server, and the secret that opens a link to it. */
  public record Callback(String host, int port, String secret) {
    @Override
    public String toString() {
      return host + ":" + port;
    }
  }

  /** The reply, and the number of deployments, which is how clients learn it. */
  public record Result(Reply reply, int deployments) {
    public static final Envelope<Result> ENVELOPE = new Envelope<>("outcome", Result.class);
  }
}
