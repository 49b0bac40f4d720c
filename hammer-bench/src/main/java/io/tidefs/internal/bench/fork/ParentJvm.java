package io.tidefs.internal.bench.fork;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.bench.BenchFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;

/** The other end of a {@link ChildJvm}, as the forked JVM sees it. */
final class ParentJvm {
  private final BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
  private final PrintWriter out = new PrintWriter(System.out, true, UTF_8);

  /** The next question, unless the parent has hung up. An interrupt does not end the wait. */
  <T> Optional<T> read(Class<T> type) throws IOException {
    return Optional.ofNullable(in.readLine()).map(line -> Message.JSON.fromJson(line, type));
  }

  void progress(String text) {
    out.println(Message.PROGRESS.line(text));
  }

  void answer(Object answer) {
    out.println(Message.ANSWER.line(answer));
  }

  void fail(Throwable failure) {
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
}
