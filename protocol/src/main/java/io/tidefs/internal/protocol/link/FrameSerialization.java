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
  static final int READ_BUFFER_BYTES = MAX_FRAME_BYTES + 64;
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
    if (object instanceof ByteBuffer frame) {
      buffer.put(FRAME).put(frame);
    } else if (object instanceof FrameworkMessage.RegisterTCP register) {
      buffer.put(REGISTER).putInt(register.connectionID);
    } else if (object instanceof FrameworkMessage.KeepAlive) {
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
