package io.tidefs.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Takes each safeguard out of a copy of the source. The simulation has to notice. */
@Tag("slow")
class SabotageTest {
  private static final int MAX_SEEDS = 3000;
  private static final String COHERENCE = "coherence/src/main/java/io/tidefs/internal/coherence/";
  private static final String FUNCTION =
      "namenode-function/src/main/java/io/tidefs/internal/namenode/";

  enum Sabotage {
    RULE_1_FILLS_TAKE_NO_LOCKS(
        FUNCTION + "pipeline/Ledger.java",
        "read(reads); if (writing)",
        """
        var era = io.tidefs.internal.store.row.Eras.CURRENT;
        boolean filling = !needs.locks().containsKey(era) && !writing;
        read(filling ? reads.stream().map(r -> new Read(r.key(), Lock.NONE)).toList() : reads);
        if (writing)"""),
    RULE_2_TICKETS_NOTE_NOTHING(
        FUNCTION + "cache/NamespaceCache.java", "invalidations.forEach(ticket::note);", ""),
    RULE_3_A_WRITER_SPARES_ITS_OWN_CACHE(
        FUNCTION + "pipeline/Committer.java",
        "services.cache().invalidate(plan.invalidations(), ticket);",
        ""),
    RULE_4_JOINING_RAISES_NO_EPOCH(COHERENCE + "Membership.java", "raiseEpoch.run();", ""),
    RULE_5_A_CACHE_SERVES_WITHOUT_A_LEASE(
        FUNCTION + "cache/NamespaceCache.java", "lease.isHeld() ? reply : null", "reply"),
    RULE_5_A_BROKEN_LINK_COUNTS_AS_AN_ACK(
        COHERENCE + "Invalidator.java", "acknowledged.orElse(false)", "acknowledged.isPresent()"),
    RULE_5_A_CACHE_SURVIVES_AN_EXPIRY(
        COHERENCE + "Membership.java", "emptyCache.accept(self.territory());", ""),
    LISTINGS_DO_NOT_WAIT_FOR_THE_REST_OF_A_COMMIT(
        FUNCTION + "pipeline/Ledger.java", "range.onceSettled()", "range"),
    REQUEST_IDS_ARE_NOT_RECORDED(
        FUNCTION + "pipeline/Planner.java",
        "rehearsal.insert(new RecordedReply(key.request(), reply));",
        ""),
    CALLS_OF_FORGOTTEN_ERAS_ARE_RUN(FUNCTION + "pipeline/Planner.java", "return TOO_LATE;", "");

    private final Path source;
    private final String passage;
    private final String replacement;

    Sabotage(String source, String passage, String replacement) {
      this.source = Path.of("..", source);
      this.passage = passage;
      this.replacement = replacement;
    }
  }

  @ParameterizedTest
  @EnumSource
  @Timeout(600)
  void someHistoryIsNotLinearizable(Sabotage sabotage, @TempDir Path scratch) throws Exception {
    Variant broken =
        Variant.withEdit(sabotage.source, sabotage.passage, sabotage.replacement, scratch);
    for (long seed = 1; seed <= MAX_SEEDS; seed++) {
      if (broken
          .run(seed, null)
          .filter(fault -> fault.startsWith("not linearizable"))
          .isPresent()) {
        System.out.println(sabotage + " is caught by seed " + seed);
        assertThat(Simulation.run(seed, null)).as("the same seed on the sound code").isEmpty();
        return;
      }
    }
    fail("%d seeds did not notice", MAX_SEEDS);
  }
}
