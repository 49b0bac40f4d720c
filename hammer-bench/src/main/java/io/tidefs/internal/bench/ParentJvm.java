package io.tidefs.internal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Writer;

/** The other end of a {@link ChildJvm}, as the forked JVM sees it. */
final class ParentJvm {
  private final BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
  private final PrintWriter out = new PrintWriter(System.out, true, UTF_8);

  <T> T readJob(Class<T> type) throws IOException {
    String line = in.readLine();
    if (line == null) {
      throw new IOException("the parent process is gone");
    }
    return Message.JSON.fromJson(line, type);
  }

  void progress(String text) {
    out.println(Message.PROGRESS.line(text));
  }

  void answer(Object answer) {
    out.println(Message.ANSWER.line(answer));
  }

  void fail(Exception failure) {
    out.println(Message.FAILURE.line(BenchFailure.describe(failure)));
  }

  /** Returns when the parent closes the pipe or dies. An interrupt does not end the wait. */
  void awaitHangUp() {
    try {
      in.transferTo(Writer.nullWriter());
    } catch (IOException e) {
      progress("lost the parent process: " + e);
    }
  }

  void onHangUp(Runnable action) {
    Thread watcher =
        new Thread(
            () -> {
              awaitHangUp();
              action.run();
            },
            "bench-parent");
    watcher.setDaemon(true);
    watcher.start();
  }
}
