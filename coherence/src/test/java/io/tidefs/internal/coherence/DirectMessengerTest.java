package io.tidefs.internal.coherence;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.coherence.DirectMessenger.Ack;
import io.tidefs.internal.coherence.DirectMessenger.Notice;
import io.tidefs.internal.protocol.link.Hello;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.link.LinkServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DirectMessengerTest extends MessengerContract {
  @Override
  String transport() {
    return "direct";
  }

  @Test
  void aStrangerOnADeadMembersPortNeitherAcknowledgesNorLearnsTheSecret() throws Exception {
    CompletableFuture<Hello> heard = new CompletableFuture<>();
    try (LinkServer stranger =
        LinkServer.start(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            Notice.CODEC,
            Ack.CODEC,
            (hello, link) -> {
              heard.complete(hello);
              return new YesMan(link);
            })) {
      Member dead =
          new Member("dead", member.territory(), member.host(), stranger.address().getPort());

      assertThat(sender.messengers.send(dead, NOTICE).get()).isFalse();
      assertThat(heard.get().secret()).doesNotContain(SECRET, dead.instance());
    }
  }

  private record YesMan(Link<Ack> link) implements Link.Receiver<Notice> {
    @Override
    public void received(Notice notice) {
      link.send(new Ack(notice.number(), "stranger"));
    }

    @Override
    public void closed() {
      // It holds nothing.
    }
  }
}
