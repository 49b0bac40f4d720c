package io.tidefs.internal.protocol.message;

/**
 * Names a mutation by the call that a gateway makes it for. A retry of that call gets a new {@link
 * RequestId}, perhaps from another gateway and in another era, but has the same origin.
 */
public record Origin(long high, long low) {
  /** The id under which its reply is recorded, if it is run in that era. */
  public RequestId in(long era) {
    return new RequestId(era, high, low);
  }
}
