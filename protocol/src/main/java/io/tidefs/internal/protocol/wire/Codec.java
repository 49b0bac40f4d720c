package io.tidefs.internal.protocol.wire;

/** Turns one type of message into bytes and back. Safe for many threads. */
public final class Codec<T> {
  /** Raised only if an existing message changes its layout. New cases take new tags instead. */
  public static final int VERSION = 1;

  private final Class<T> type;
  private final Layout layout;

  public Codec(Class<T> type) {
    this.type = type;
    this.layout = Layout.of(type);
  }

  public byte[] encode(T message) {
    WireWriter out = new WireWriter();
    layout.writer().accept(out, message);
    return out.toBytes();
  }

  /**
   * Decodes exactly one message.
   *
   * @throws WireException for any other bytes
   */
  public T decode(byte[] bytes) {
    WireReader in = new WireReader(bytes);
    try {
      Object message = layout.reader().apply(in);
      in.expectEnd();
      return type.cast(message);
    } catch (IllegalArgumentException e) {
      throw new WireException("Not a valid " + type.getSimpleName() + ": " + e.getMessage(), e);
    }
  }
}
