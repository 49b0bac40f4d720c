package io.tidefs.internal.namenode.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;

/** Passes bytes on, and also hands over each line that they make. */
final class LineTap extends OutputStream {
  private static final int MAX_LINE_BYTES = 8192;

  private final OutputStream onward;
  private final Consumer<String> lineTo;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();

  LineTap(OutputStream onward, Consumer<String> lineTo) {
    this.onward = onward;
    this.lineTo = lineTo;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    onward.write(bytes, offset, length);
    for (int i = offset; i < offset + length; i++) {
      if (bytes[i] == '\n') {
        lineTo.accept(line.toString(UTF_8));
        line.reset();
      } else if (line.size() < MAX_LINE_BYTES) {
        line.write(bytes[i]);
      }
    }
  }

  @Override
  public void flush() throws IOException {
    onward.flush();
  }
}
