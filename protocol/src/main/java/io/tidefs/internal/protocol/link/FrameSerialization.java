package io.tidefs.internal.protocol.link;

import com.esotericsoftware.kryonet.Connection;
import com.esotericsoftware.kryonet.FrameworkMessage;
import com.esotericsoftware.kryonet.KryoNetException;
import com.esotericsoftware.kryonet.Serialization;
import com.esotericsoftware.minlog.Log;
import java.nio.ByteBuffer;

/**
 * Lets KryoNet carry its own two control messages and frames of plain bytes, and nothing else.
 * Kryo's object serializer is never given bytes from the network.
 */
final class FrameSerialization implements Serialization {
  static final int MAX_FRAME_BYTES = 64 * 1024;

  /** Kept free for lengths, kinds and KryoNet's own messages. */
  private static final int CONTROL_BYTES = 1024;

  static final int READ_BUFFER_BYTES = MAX_FRAME_BYTES + CONTROL_BYTES;
  static final int WRITE_BUFFER_BYTES = 2 * READ_BUFFER_BYTES;

  private static final byte REGISTER = 0;
  private static final byte KEEP_ALIVE = 1;
  private static final byte FRAME = 2;

  static {
    // KryoNet would log to standard output, which belongs to the program that we are part of.
    Log.set(Log.LEVEL_NONE);
  }

  @Override
  public void write(Connection connection, ByteBuffer buffer, Object object) {
    if (object instanceof Outbox outbox) {
      buffer.put(FRAME);
      // The buffer is fixed, and overflowing it would corrupt the stream.
      int room = Math.max(0, Math.min(MAX_FRAME_BYTES, buffer.remaining() - CONTROL_BYTES));
      ByteBuffer frame = buffer.slice(buffer.position(), room);
      outbox.drainTo(frame);
      buffer.position(buffer.position() + frame.position());
    } else if (object instanceof FrameworkMessage.RegisterTCP register) {
      buffer.put(REGISTER).putInt(register.connectionID);
    } else if (object instanceof FrameworkMessage.KeepAlive) {
      if (buffer.remaining() < CONTROL_BYTES / 2) {
        // This closes one connection. An overflow would abort every turn of the server's loop.
        throw new KryoNetException("The other end has stopped reading");
      }
      buffer.put(KEEP_ALIVE);
    } else {
      throw new KryoNetException("Cannot send " + object.getClass());
    }
  }

  /** A frame is a view of the connection's buffer, good until the listener returns. */
  @Override
  public Object read(Connection connection, ByteBuffer buffer) {
    byte kind = buffer.get();
    return switch (kind) {
      case FRAME -> {
        ByteBuffer frame = buffer.slice();
        buffer.position(buffer.limit());
        yield frame;
      }
      case REGISTER -> {
        FrameworkMessage.RegisterTCP register = new FrameworkMessage.RegisterTCP();
        register.connectionID = buffer.getInt();
        yield register;
      }
      case KEEP_ALIVE -> FrameworkMessage.keepAlive;
      default -> throw new KryoNetException("Unknown kind of frame " + kind);
    };
  }

  @Override
  public void writeLength(ByteBuffer buffer, int length) {
    buffer.putInt(length);
  }

  @Override
  public int readLength(ByteBuffer buffer) {
    return buffer.getInt();
  }

  @Override
  public int getLengthLength() {
    return Integer.BYTES;
  }
}
