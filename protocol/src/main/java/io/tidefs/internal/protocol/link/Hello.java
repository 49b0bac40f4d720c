package io.tidefs.internal.protocol.link;

import io.tidefs.internal.protocol.wire.Codec;

/** The first message on a link. Only instances dial, so it says which instance this is. */
public record Hello(int version, String secret, int deployment) {
  static final Codec<Hello> CODEC = new Codec<>(Hello.class);
  static final int MAX_BYTES = 1024;

  public Hello(String secret, int deployment) {
    this(Codec.VERSION, secret, deployment);
  }

  @Override
  public String toString() {
    return "deployment " + deployment + ", protocol " + version;
  }
}
