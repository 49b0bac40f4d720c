package io.tidefs.internal.coherence;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.FsPath;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class DirectMessengerTest {
  private static final Territory TERRITORY = new Territory(0, 1);
  private static final List<Invalidation> NOTICE =
      List.of(new Invalidation(Invalidation.Scope.CONTENTS, FsPath.parse("/é")));

  private final List<Invalidation> applied = new CopyOnWriteArrayList<>();

  @Test
  void acknowledgesWhatItHasApplied() throws Exception {
    try (DirectMessenger sender = start("secret");
        DirectMessenger receiver = start("secret")) {
      assertThat(sender.send(memberOf(receiver), NOTICE).get()).isTrue();
      assertThat(applied).isEqualTo(NOTICE);
    }
  }

  @Test
  void ignoresASenderWithoutTheSecret() throws Exception {
    try (DirectMessenger sender = start("guess");
        DirectMessenger receiver = start("secret")) {
      assertThat(sender.send(memberOf(receiver), NOTICE).get()).isFalse();
      assertThat(applied).isEmpty();
    }
  }

  private DirectMessenger start(String secret) throws IOException {
    return DirectMessenger.start(
        InetAddress.getLoopbackAddress(), secret, TERRITORY.deployment(), applied::addAll);
  }

  private static Member memberOf(DirectMessenger messenger) {
    InetSocketAddress address = messenger.address();
    return new Member("other", TERRITORY, address.getAddress().getHostAddress(), address.getPort());
  }
}
