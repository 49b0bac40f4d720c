package io.tidefs.internal.acceptance.comparison;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Makes each call on a reference and on a subject, and fails at the first difference. */
final class Comparison implements Closeable {
  private static final int REPORTED_CALLS = 40;
  private static final int REPORTED_WIDTH = 700;
  private static final Pattern RUN = Pattern.compile("(..??)\\1{20,}+");

  private final Timeline timeline = new Timeline();
  private final Describer ofReference = new Describer(timeline);
  private final Describer ofSubject = new Describer(timeline);
  private final Deque<String> lastCalls = new ArrayDeque<>();
  private final String title;
  private final Side reference;
  private final Side subject;
  private int step;

  private record Outcome(boolean succeeded, String text, @Nullable Exception thrown) {}

  /** Empties both file systems. */
  Comparison(String title, Configuration reference, Configuration subject)
      throws IOException, InterruptedException {
    this.title = title;
    this.reference = new Side(reference);
    this.subject = new Side(subject);
  }

  Side reference() {
    return reference;
  }

  int nextStep() {
    return step + 1;
  }

  /** Makes the call as a step of its own, and tells whether it succeeded. */
  boolean step(Call call) {
    timeline.begin(++step);
    Outcome expected = outcome(call, reference, ofReference);
    String summary = expected.text().lines().findFirst().orElse("");
    lastCalls.add("%6d %s -> %s".formatted(step, shorten(call.text()), shorten(summary)));
    if (lastCalls.size() > REPORTED_CALLS) {
      lastCalls.remove();
    }
    expect(call, expected);
    return expected.succeeded();
  }

  /** Looks at what the steps so far have left. */
  void inspect(Call look) {
    expect(look, outcome(look, reference, ofReference));
  }

  private void expect(Call call, Outcome expected) {
    Outcome actual = outcome(call, subject, ofSubject);
    if (!actual.text().equals(expected.text())) {
      throw new AssertionError(report(call, expected, actual), actual.thrown());
    }
  }

  private static Outcome outcome(Call call, Side side, Describer describer) {
    Object answer;
    try {
      answer = call.action().on(side);
    } catch (IOException | RuntimeException e) {
      return new Outcome(false, Describer.failure(e), e);
    }
    return new Outcome(answer != null && !answer.equals(false), describer.answer(answer), null);
  }

  private String report(Call call, Outcome expected, Outcome actual) {
    List<String> wanted = (expected.text() + "\n(end)").lines().toList();
    List<String> got = (actual.text() + "\n(end)").lines().toList();
    int line = 0;
    while (wanted.get(line).equals(got.get(line))) {
      line++;
    }
    return """
        %s, step %d: %s differs in line %d
        expected: %s %s
         but got: %s %s
        The last calls, with the reference's answers:
        %s"""
        .formatted(
            title,
            step,
            shorten(call.text()),
            line + 1,
            squeeze(wanted.get(line)),
            message(expected),
            squeeze(got.get(line)),
            message(actual),
            String.join("\n", lastCalls));
  }

  private static String message(Outcome outcome) {
    return outcome.thrown() == null
        ? ""
        : shorten("(" + outcome.thrown().getMessage()).lines().findFirst().orElseThrow() + ")";
  }

  private static String shorten(String text) {
    String squeezed = squeeze(text);
    return squeezed.length() <= REPORTED_WIDTH
        ? squeezed
        : squeezed.substring(0, REPORTED_WIDTH) + "...";
  }

  /** Writes the long runs in long names and deep paths as {run*count}. */
  private static String squeeze(String text) {
    return RUN.matcher(text)
        .replaceAll(
            run ->
                Matcher.quoteReplacement(
                    "{%s*%d}"
                        .formatted(run.group(1), run.group().length() / run.group(1).length())));
  }

  @Override
  public void close() throws IOException {
    try (reference) {
      subject.close();
    }
  }
}
