package io.tidefs.internal.bench.chaos;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.function.Consumer;

/** What happened and when, in a file to lay beside the cluster's logs. */
final class Journal implements AutoCloseable {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS");

  private final Path file;
  private final PrintWriter out;
  private final Consumer<String> progress;
  private boolean kept;

  Journal(Path folder, Consumer<String> progress) throws IOException {
    this.file = Files.createTempFile(folder, "chaos-", ".log");
    this.out = new PrintWriter(Files.newBufferedWriter(file), true);
    this.progress = progress;
  }

  Path file() {
    return file;
  }

  /** Also shows the line to the user. */
  void tell(String line) {
    String stamped = stamped(line);
    out.println(stamped);
    progress.accept(stamped);
  }

  void note(String text) {
    out.println(stamped(text));
  }

  /** Without this, closing deletes the file. */
  void keep() {
    kept = true;
  }

  @Override
  public void close() throws IOException {
    out.close();
    if (!kept) {
      Files.deleteIfExists(file);
    }
  }

  private static String stamped(String text) {
    return TIME.format(LocalTime.now(ZoneId.systemDefault())) + " " + text;
  }
}
