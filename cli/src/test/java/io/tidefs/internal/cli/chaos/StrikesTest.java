package io.tidefs.internal.cli.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tidefs.internal.platform.ProcessId;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Signals and cuts, on a child process that has connected to this one and echoes what it gets. */
@Timeout(60)
class StrikesTest {
  private ServerSocket server;
  private Process child;
  private ProcessId id;
  private Socket link;

  @BeforeEach
  void startChild() throws IOException {
    server = new ServerSocket(0, 2, InetAddress.getByName("127.0.0.1"));
    String echo = "exec cat <>/dev/tcp/127.0.0.1/" + server.getLocalPort() + " >&0";
    child = new ProcessBuilder("bash", "-c", echo).start();
    link = server.accept();
    id = ProcessId.of(child.pid()).orElseThrow();
    assertEchoes();
  }

  @AfterEach
  void stopChild() throws IOException {
    child.destroyForcibly();
    link.close();
    server.close();
  }

  @Test
  void aFreezeThatIsInterruptedThaws() throws Exception {
    FutureTask<Boolean> freeze = new FutureTask<>(() -> Signals.freeze(id, Duration.ofHours(1)));
    Thread freezer = new Thread(freeze);
    freezer.start();
    while (!id.isFrozen()) {
      Thread.sleep(10);
    }

    freezer.interrupt();

    assertThatThrownBy(freeze::get).hasCauseInstanceOf(InterruptedException.class);
    assertEchoes();
  }

  @Test
  void aLaterOwnerOfThePidIsSpared() throws Exception {
    ProcessId earlier = new ProcessId(id.pid(), "another start");

    assertThat(Signals.kill(earlier)).isFalse();
    assertThat(Signals.freeze(earlier, Duration.ofHours(1))).isFalse();
    assertEchoes();

    assertThat(Signals.kill(id)).isTrue();
    assertThat(child.waitFor()).isEqualTo(128 + 9);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCutEndsOneConnectionAndNoOther(boolean ourEnd) throws Exception {
    long holder = ourEnd ? Cutter.THIS_PROCESS : child.pid();
    long other = ourEnd ? child.pid() : Cutter.THIS_PROCESS;
    assumeTrue(ourEnd || Cutter.obstacle(holder).isEmpty(), "no right to trace a child");
    try (Socket bystander = new Socket(server.getInetAddress(), server.getLocalPort());
        Socket itsPeer = server.accept()) {
      Sockets.End end = new Sockets().between(holder, other).get(0);
      assertThat(new Cutter().cut(new Sockets.End(holder, end.descriptor(), end.inode() + 1)))
          .isFalse();
      assertEchoes();

      assertThat(new Cutter().cut(end)).isTrue();

      assertThat(link.getInputStream().read()).isEqualTo(-1);
      bystander.getOutputStream().write(7);
      assertThat(itsPeer.getInputStream().read()).isEqualTo(7);
    }
  }

  private void assertEchoes() throws IOException {
    link.getOutputStream().write(42);
    assertThat(link.getInputStream().read()).isEqualTo(42);
  }
}
