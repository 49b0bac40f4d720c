package io.tidefs.internal.protocol.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.wire.Codec;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LinkTest {
  record Note(String text) {}

  private static final Codec<Note> CODEC = new Codec<>(Note.class);

  private final BlockingQueue<Note> echoes = new LinkedBlockingQueue<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private LinkServer server;

  @BeforeEach
  void startEchoServer() throws IOException {
    server =
        LinkServer.start(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            CODEC,
            CODEC,
            (hello, link) ->
                hello.secret().equals("secret") ? receiver(link::send, () -> {}) : null);
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  @Test
  void deliversInOrderWhateverTheSize() throws Exception {
    Link<Note> link = dial(new Hello("secret", 0));
    Random random = new Random(1);
    List<Note> notes =
        IntStream.range(0, 2000)
            .mapToObj(i -> new Note(i + "x".repeat(random.nextInt(i % 100 == 0 ? 900_000 : 90))))
            .toList();
    for (Note note : notes) {
      if (random.nextBoolean()) {
        link.send(note);
      } else {
        link.enqueue(note);
        link.flushSoon();
      }
    }
    for (Note note : notes) {
      assertThat(echoes.take()).isEqualTo(note);
    }
  }

  @Test
  void refusesAWrongSecret() throws Exception {
    dial(new Hello("guess", 0)).send(new Note("let me in"));
    closed.await();
    assertThat(echoes).isEmpty();
  }

  @Test
  void refusesAnotherVersion() throws Exception {
    dial(new Hello(Codec.VERSION + 1, "secret", 0)).send(new Note("let me in"));
    closed.await();
    assertThat(echoes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"7fffffff", "0000000109", "00000005027fffffff", "000000060200000001ff"})
  void nonsenseCostsOnlyItsOwnConnection(String hex) throws Exception {
    Link<Note> link = dial(new Hello("secret", 0));
    try (Socket socket = new Socket(server.address().getAddress(), server.address().getPort())) {
      socket.getOutputStream().write(HexFormat.of().parseHex(hex));
      socket.getInputStream().readAllBytes();
    }
    link.send(new Note("still here"));
    assertThat(echoes.take().text()).isEqualTo("still here");
  }

  private Link<Note> dial(Hello hello) throws IOException {
    return LinkDialer.dial(
        server.address(), hello, CODEC, CODEC, link -> receiver(echoes::add, closed::countDown));
  }

  private static Link.Receiver<Note> receiver(Consumer<Note> onNote, Runnable onClose) {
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
