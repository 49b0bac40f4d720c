package io.tidefs.internal.namenode.pipeline;

import static io.tidefs.internal.namenode.Rig.mkdirs;
import static io.tidefs.internal.namenode.Rig.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Origin;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.store.row.Eras;
import io.tidefs.internal.store.row.RecordedReply;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Attempts of one relayed call, from gateways that disagree about the era. */
@Timeout(60)
class OriginTest {
  private static final Origin ORIGIN = new Origin(1, 2);
  private static final Reply DELETED = new Reply.Flag(true);

  private final Rig rig = new Rig();
  private final Rig.Node node = rig.start(Rig.AMPLE_CACHE, Runnable::run);
  private long era;
  private long gateways;

  @BeforeEach
  void leaveTheFirstEras() {
    node.call(mkdirs("/d"));
    advance(5);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "0, 1, 0", "0, 2, 0", "2, 2, 0", "2, 0, 0", "0, 0, 2", "0, 2, 2"})
  void aRetryGetsTheFirstReply(int firstLag, int erasBetween, int secondLag) {
    assertThat(deleteFrom(era - firstLag, ORIGIN)).isEqualTo(DELETED);
    assertThat(relay(era, mkdirs("/d"), new Origin(1, 3))).isEqualTo(new Reply.Done());
    advance(erasBetween);

    assertThat(deleteFrom(era - secondLag, ORIGIN)).isEqualTo(DELETED);
    assertThat(node.stat("/d")).isNotNull();
  }

  @Test
  void theReplyIsForgottenWithItsEra() {
    deleteFrom(era, ORIGIN);
    advance(Eras.ERAS_KEPT);

    assertThat(rig.rows(RecordedReply.TABLE)).isEmpty();
  }

  @Test
  void lookingForAnEarlierAttemptCostsNoRoundTrip() {
    node.observed.reads.set(0);

    relay(era, mkdirs("/d/e"), ORIGIN);

    assertThat(node.observed.reads).hasValue(1);
  }

  private Reply deleteFrom(long heardEra, Origin origin) {
    return relay(heardEra, new Request.Delete(path("/d"), false), origin);
  }

  private Reply relay(long heardEra, Request<?> request, Origin origin) {
    RequestId id = new RequestId(heardEra, ++gateways, 0);
    return node.submit(new Call(id, Rig.ROOT, request, origin)).join();
  }

  private void advance(int eras) {
    for (int i = 0; i < eras; i++) {
      Eras.advance(rig.store);
      era++;
    }
  }
}
