package io.tidefs.internal.bench.fork;

import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;

/** A histogram in JSON: its own compressed form, in Base64. */
final class HistogramAdapter extends TypeAdapter<Histogram> {
  @Override
  public void write(JsonWriter out, Histogram histogram) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
    int length = histogram.encodeIntoCompressedByteBuffer(buffer);
    out.value(Base64.getEncoder().encodeToString(Arrays.copyOf(buffer.array(), length)));
  }

  @Override
  public Histogram read(JsonReader in) throws IOException {
    try {
      return Histogram.decodeFromCompressedByteBuffer(
          ByteBuffer.wrap(Base64.getDecoder().decode(in.nextString())), 0);
    } catch (DataFormatException e) {
      throw new IOException("a damaged histogram", e);
    }
  }
}
