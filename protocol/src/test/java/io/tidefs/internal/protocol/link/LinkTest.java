package io.tidefs.internal.protocol.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.wire.Codec;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkTest extends LinkFixture {
  @Test
  void deliversInOrderWhateverTheSize() throws Exception {
    Link<Note> link = dial(new Hello("secret"));
    Random random = new Random(1);
    List<Note> notes =
        IntStream.range(0, 2000)
            .mapToObj(i -> new Note(i + "x".repeat(random.nextInt(i % 100 == 0 ? 500_000 : 90))))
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
    dial(new Hello("guess")).send(new Note("let me in"));
    closed.await();
    assertThat(echoes).isEmpty();
  }

  @Test
  void refusesAnotherVersion() throws Exception {
    dial(new Hello(Codec.VERSION + 1, "secret", 0, 0)).send(new Note("let me in"));
    closed.await();
    assertThat(echoes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"7fffffff", "0000000109", "00000005027fffffff", "000000060200000001ff"})
  void nonsenseCostsOnlyItsOwnConnection(String hex) throws Exception {
    Link<Note> link = dial(new Hello("secret"));
    try (Socket socket = new Socket(server.address().getAddress(), server.address().getPort())) {
      socket.getOutputStream().write(HexFormat.of().parseHex(hex));
      socket.getInputStream().readAllBytes();
    }
    link.send(new Note("still here"));
    assertThat(echoes.take().text()).isEqualTo("still here");
  }
}
