package io.tidefs.internal.coherence;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.wire.Fuzz;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoticeFuzzTest {
  @ParameterizedTest
  @ValueSource(
      classes = {
        DirectMessenger.Notice.class,
        DirectMessenger.Ack.class,
        Inboxes.Notice.class,
        Member.class
      })
  void damagedMessagesFailInOnlyOneWay(Class<?> type) {
    Fuzz.checkCodecOf(type);
  }

  @Test
  void aZnodeThatWasCutShortInvalidatesEverything() {
    byte[] whole = Inboxes.encode(MessengerContract.NOTICE);
    for (int length = 0; length < whole.length; length++) {
      assertThat(Inboxes.decode(Arrays.copyOf(whole, length)))
          .isEqualTo(List.of(Invalidation.EVERYTHING));
    }
  }
}
