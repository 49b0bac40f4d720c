package io.tidefs.internal.coherence;

import io.tidefs.internal.coherence.DirectMessenger.Ack;
import io.tidefs.internal.coherence.DirectMessenger.Notice;
import io.tidefs.internal.protocol.Secrets;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.link.LinkServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;

/** Listens on a free port for what a {@link DirectMessenger} sends to one member. */
final class DirectReceiver implements AutoCloseable {
  private final LinkServer server;

  DirectReceiver(
      InetAddress host, String secret, String instance, Consumer<List<Invalidation>> apply)
      throws IOException {
    server =
        LinkServer.start(
            new InetSocketAddress(host, 0),
            Notice.CODEC,
            Ack.CODEC,
            (hello, link) ->
                Secrets.matches(Secrets.derive(secret, instance), hello.secret())
                    ? new Responder(instance, link, apply)
                    : null);
  }

  int port() {
    return server.address().getPort();
  }

  @Override
  public void close() {
    server.close();
  }

  private record Responder(String instance, Link<Ack> link, Consumer<List<Invalidation>> apply)
      implements Link.Receiver<Notice> {
    @Override
    public void received(Notice notice) {
      apply.accept(notice.invalidations());
      link.send(new Ack(notice.number(), instance));
    }

    @Override
    public void closed() {
      // The sender dials again when it has something to say.
    }
  }
}
