package io.tidefs.internal.protocol.message;

import java.util.Locale;

/** The name of an extended attribute: {@code user.colour} is {@code colour} in {@code USER}. */
public record XAttrName(Namespace namespace, String local) {
  public enum Namespace {
    USER,
    TRUSTED,
    SECURITY,
    SYSTEM,
    RAW
  }

  @Override
  public String toString() {
    return namespace.name().toLowerCase(Locale.ROOT) + "." + local;
  }
}
