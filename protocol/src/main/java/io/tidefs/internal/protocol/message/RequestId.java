package io.tidefs.internal.protocol.message;

import java.time.Duration;

/**
 * Names one call over all of its attempts, so that it takes effect once.
 *
 * @param era for a mutation, the store's era as the client last heard it. Replies are forgotten an
 *     era at a time, and from then on no mutation of that era is run, however late it turns up.
 */
public record RequestId(long era, long client, long sequence) {
  /** The least that an era lasts. Its mutations are still run for two more. */
  public static final Duration ERA = Duration.ofMinutes(5);
}
