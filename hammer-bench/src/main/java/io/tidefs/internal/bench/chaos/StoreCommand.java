package io.tidefs.internal.bench.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.bench.BenchFailure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Only the operator knows how to kill one node of an external store, and to bring it back. */
record StoreCommand(String command) implements Strike {
  private static final int MAX_MINUTES = 10;
  private static final int MAX_OUTPUT_BYTES = 4096;

  @Override
  public StrikeKind kind() {
    return StrikeKind.STORE;
  }

  @Override
  public String name() {
    return "run the store command";
  }

  @Override
  public boolean land(Scene scene) throws IOException, InterruptedException {
    scene.notes().accept("running the store command");
    // Not a pipe, which a server that the command starts would keep open.
    Path output = Files.createTempFile(scene.cluster().logs(), "store-command-", ".out");
    try {
      int status = run(output);
      String printed = endOf(output);
      if (status != 0) {
        throw new BenchFailure("the store command exited with " + status + ": " + printed);
      }
      scene.notes().accept("the store command has ended. " + printed);
      return true;
    } finally {
      Files.delete(output);
    }
  }

  private int run(Path output) throws IOException, InterruptedException {
    Process shell =
        new ProcessBuilder("/bin/sh", "-c", command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      shell.getOutputStream().close();
      if (!shell.waitFor(MAX_MINUTES, TimeUnit.MINUTES)) {
        throw new BenchFailure("the store command did not end in " + MAX_MINUTES + " minutes");
      }
      return shell.exitValue();
    } finally {
      shell.destroy();
    }
  }

  private static String endOf(Path output) throws IOException {
    try (InputStream in = Files.newInputStream(output)) {
      in.skipNBytes(Math.max(0, Files.size(output) - MAX_OUTPUT_BYTES));
      return new String(in.readNBytes(MAX_OUTPUT_BYTES), UTF_8).strip();
    }
  }
}
