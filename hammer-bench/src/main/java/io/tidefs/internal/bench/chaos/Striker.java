package io.tidefs.internal.bench.chaos;

import io.tidefs.internal.bench.BenchFailure;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** Deals the strikes, one at a time, from a deck that it shuffles whenever it is used up. */
final class Striker {
  /** So that some strikes meet a lone instance, whose callers have no other link to turn to. */
  private static final int ONE_UNSPREAD_IN = 4;

  /**
   * How one sort of strike went.
   *
   * @param longestCallMillis among the calls that ended between such a strike and the next
   */
  record Score(String kind, String name, int count, long longestCallMillis) {}

  private final ClusterUnderTest cluster;
  private final ChaosPlan plan;
  private final Tally tally;
  private final Journal journal;
  private final Random random;
  private final Map<Strike, Score> scores = new LinkedHashMap<>();
  private final List<String> unavailable = new ArrayList<>();
  private final List<Strike> deck = new ArrayList<>();
  private int strikesWhileSpread;

  Striker(ClusterUnderTest cluster, ChaosPlan plan, Tally tally, Journal journal)
      throws IOException {
    this.cluster = cluster;
    this.plan = plan;
    this.tally = tally;
    this.journal = journal;
    this.random = new Random(plan.seed());
    for (StrikeKind kind : plan.kinds()) {
      admit(kind);
    }
  }

  private void admit(StrikeKind kind) throws IOException {
    int before = scores.size();
    for (Strike strike :
        Strike.all(plan.storeCommand()).stream().filter(each -> each.kind() == kind).toList()) {
      Optional<String> obstacle = strike.obstacle(cluster);
      if (obstacle.isPresent()) {
        unavailable.add(strike.name() + ": " + obstacle.get());
        journal.tell("cannot " + strike.name() + ": " + obstacle.get());
      } else {
        scores.put(strike, new Score(kind.toString(), strike.name(), 0, 0));
      }
    }
    if (plan.chosen() && scores.size() == before) {
      throw new BenchFailure("--strike " + kind + " is not possible on this cluster");
    }
  }

  /** Strikes until the time is up. The last strike is seen through, and so is the calm after it. */
  void run(Crowd crowd, TaskPool.Task awaitRecovery) throws IOException, InterruptedException {
    Duration length = Duration.ofSeconds(plan.seconds());
    Duration interval = Duration.ofSeconds(plan.intervalSeconds());
    Deadline end = Deadline.after(length);
    tally.goesOnAt(Deadline.after(Collections.min(List.of(length, interval)).dividedBy(2)));
    while (!tally.isOver()) {
      Strike strike = draw();
      Deadline due = Deadline.after(interval.multipliedBy(random.nextInt(75, 126)).dividedBy(100));
      boolean spread = crowd.isSpread();
      tally.lap();
      boolean landed = strike.land(new Strike.Scene(cluster, random, journal::tell));
      awaitRecovery.run();
      due = due.orLater(Deadline.after(interval.dividedBy(3)));
      if (random.nextInt(ONE_UNSPREAD_IN) != 0) {
        crowd.spread(due);
      }
      tally.goesOnAt(due);
      if (landed) {
        score(strike, spread);
      } else {
        journal.tell("found nothing to hit: " + strike.name());
      }
      if (end.hasPassed()) {
        return;
      }
    }
  }

  private Strike draw() {
    if (deck.isEmpty()) {
      deck.addAll(scores.keySet());
      Collections.shuffle(deck, random);
    }
    return deck.remove(deck.size() - 1);
  }

  private void score(Strike strike, boolean spread) {
    long longest = tally.lap();
    strikesWhileSpread += spread ? 1 : 0;
    scores.computeIfPresent(
        strike,
        (key, was) ->
            new Score(
                was.kind(),
                was.name(),
                was.count() + 1,
                Math.max(was.longestCallMillis(), longest)));
    Tally.Totals totals = tally.totals();
    journal.tell(
        "  longest call %d ms; so far %d calls, %d errors"
            .formatted(longest, totals.calls(), totals.errors()));
  }

  List<Score> scores() {
    return List.copyOf(scores.values());
  }

  List<String> unavailable() {
    return List.copyOf(unavailable);
  }

  int strikesWhileSpread() {
    return strikesWhileSpread;
  }
}
