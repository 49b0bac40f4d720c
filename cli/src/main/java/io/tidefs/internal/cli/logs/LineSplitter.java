package io.tidefs.internal.cli.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/** Makes lines of bytes that come in pieces. */
final class LineSplitter {
  // Above the longest audit line. A longer one is given in parts.
  private static final int MAX_LINE_BYTES = 2 << 20;

  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private boolean skipping;

  void feed(byte[] bytes, int length, Consumer<String> lineTo) {
    int start = 0;
    for (int i = 0; i < length; i++) {
      if (bytes[i] == '\n') {
        line.write(bytes, start, i - start);
        start = i + 1;
        endLine(lineTo);
        skipping = false;
      }
    }
    line.write(bytes, start, length - start);
    if (line.size() > MAX_LINE_BYTES) {
      endLine(lineTo);
    }
  }

  /** The next bytes do not follow on from the last, so what they begin with is only half a line. */
  void skipToNextLine() {
    line.reset();
    skipping = true;
  }

  /** The next bytes begin a new log. */
  void restart() {
    line.reset();
    skipping = false;
  }

  private void endLine(Consumer<String> lineTo) {
    if (!skipping) {
      lineTo.accept(line.toString(UTF_8));
    }
    line.reset();
  }
}
