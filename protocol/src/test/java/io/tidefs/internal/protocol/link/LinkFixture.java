package io.tidefs.internal.protocol.link;

import io.tidefs.internal.protocol.wire.Codec;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** A link server that echoes for those who know the word "secret". */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class LinkFixture {
  record Note(String text) {}

  static final Codec<Note> CODEC = new Codec<>(Note.class);
  static final Hello HELLO = new Hello("secret");
  static final int MAX_LINKS = 20;

  final BlockingQueue<Note> echoes = new LinkedBlockingQueue<>();
  final BlockingQueue<Link<Note>> accepted = new LinkedBlockingQueue<>();
  final CountDownLatch closed = new CountDownLatch(1);
  final Semaphore closedAtServer = new Semaphore(0);
  LinkServer server;

  @BeforeEach
  void startEchoServer() throws IOException {
    server =
        LinkServer.start(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            CODEC,
            CODEC,
            (hello, link) ->
                hello.secret().equals(HELLO.secret()) && accepted.add(link)
                    ? receiver(link::send, closedAtServer::release)
                    : null,
            MAX_LINKS);
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  Link<Note> dial(Hello hello) throws IOException {
    return LinkDialer.dial(
        server.address(), hello, CODEC, CODEC, link -> receiver(echoes::add, closed::countDown));
  }

  static Link.Receiver<Note> receiver(Consumer<Note> onNote, Runnable onClose) {
    return new Link.Receiver<>() {
      @Override
      public void received(Note note) {
        onNote.accept(note);
      }

      @Override
      public void closed() {
        onClose.run();
      }
    };
  }
}
