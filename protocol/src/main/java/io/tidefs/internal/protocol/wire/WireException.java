package io.tidefs.internal.protocol.wire;

import io.tidefs.internal.protocol.Warnings;

/** Bytes that are not the message they should be. Its text may quote them, but only briefly. */
public final class WireException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public WireException(String message) {
    super(Warnings.excerpt(message));
  }

  public WireException(String message, Throwable cause) {
    super(Warnings.excerpt(message), cause);
  }

  public static WireException tooLarge(int bytes, int maxBytes) {
    return new WireException("A message of " + bytes + " bytes is over the limit of " + maxBytes);
  }
}
