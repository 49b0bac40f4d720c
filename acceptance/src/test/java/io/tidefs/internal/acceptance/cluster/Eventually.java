package io.tidefs.internal.acceptance.cluster;

import java.time.Duration;

/**
 * Waits for what happens in the background. The limit only keeps a fault from hanging the build.
 */
public final class Eventually {
  private static final Duration LIMIT = Duration.ofMinutes(2);
  private static final Duration PAUSE = Duration.ofMillis(500);

  public interface Assertion {
    void check() throws Exception;
  }

  private Eventually() {}

  public static void holds(Assertion assertion) throws Exception {
    long start = System.nanoTime();
    while (true) {
      try {
        assertion.check();
        return;
      } catch (AssertionError notYet) {
        if (System.nanoTime() - start > LIMIT.toNanos()) {
          throw notYet;
        }
        Thread.sleep(PAUSE.toMillis());
      }
    }
  }
}
