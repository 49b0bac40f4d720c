package io.tidefs.internal.protocol.message;

import java.time.Duration;

/** Names one call over all of its attempts, so that it takes effect once. */
public record RequestId(long client, long sequence) {
  /** How long a recorded reply is kept at least. Clients stop resending well before. */
  public static final Duration LIFETIME = Duration.ofMinutes(10);
}
