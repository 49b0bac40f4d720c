package io.tidefs.internal.protocol.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryonet.FrameworkMessage;
import com.esotericsoftware.kryonet.KryoNetException;
import io.tidefs.internal.protocol.wire.Fuzz;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Whatever one connection does, a good link beside it goes on working. */
class LinkGuardsTest extends LinkFixture {
  private static final byte[] REGISTER = HexFormat.of().parseHex("000000050000000001");
  private static final byte[] KEEP_ALIVE = HexFormat.of().parseHex("0000000101");
  private static final byte[] GREETING = frameOf(Hello.CODEC.encode(HELLO));
  private static final byte[] NOTE = frameOf(CODEC.encode(new Note("a note")));
  private static final Note LARGE = new Note("x".repeat(500_000));

  private final List<Socket> sockets = new ArrayList<>();
  private Link<Note> good;

  @BeforeEach
  void openGoodLink() throws Exception {
    good = dial(HELLO);
    assertEchoes(good);
    accepted.clear();
  }

  @AfterEach
  void theGoodLinkStillWorks() throws Exception {
    assertEchoes(good);
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void damagedStreamsToAServer() throws Exception {
    Fuzz fuzz = new Fuzz(1);
    for (int i = 0; i < 400; i++) {
      byte[] stream =
          i % 2 == 0
              ? fuzz.damage(join(GREETING, NOTE))
              : join(GREETING, fuzz.damage(join(NOTE, KEEP_ALIVE, NOTE)));
      Socket socket = connect();
      socket.getOutputStream().write(stream);
      socket.shutdownOutput();
      awaitClose(socket);
    }
  }

  @Test
  void damagedStreamsToADialler() throws Exception {
    Fuzz fuzz = new Fuzz(2);
    for (int i = 0; i < 100; i++) {
      CountDownLatch ended = new CountDownLatch(1);
      Socket socket = takeCall(ended);
      socket.getOutputStream().write(fuzz.damage(join(NOTE, KEEP_ALIVE, NOTE)));
      socket.shutdownOutput();
      ended.await();
      awaitClose(socket);
    }
  }

  @Test
  void aMessageBeforeTheHelloIsNotDelivered() throws Exception {
    Socket socket = connect();
    socket.getOutputStream().write(join(NOTE, GREETING, NOTE));

    awaitClose(socket);
    assertThat(accepted).isEmpty();
  }

  @Test
  void eachEndRefusesAMessageOverItsLimit() throws Exception {
    dial(HELLO).send(new Note("x".repeat(Link.MAX_MESSAGE_BYTES)));
    closedAtServer.acquire();

    CountDownLatch ended = new CountDownLatch(1);
    LinkDialer.dial(
            server.address(), HELLO, CODEC, CODEC, link -> receiver(echoes::add, ended::countDown))
        .send(new Note("x".repeat(Link.MAX_CALL_BYTES)));
    ended.await();
    assertThat(echoes).isEmpty();
  }

  @Test
  void aPromisedLengthReservesNoMemory() {
    ByteBuffer promise = ByteBuffer.allocate(5).putInt(0, Link.MAX_MESSAGE_BYTES);
    Inbox inbox = new Inbox();

    assertThat(Fuzz.allocationOf(() -> inbox.next(promise, Link.MAX_MESSAGE_BYTES)))
        .isLessThan(Link.MAX_MESSAGE_BYTES / 8);
  }

  @Test
  void silentConnectionsGiveWayToNewOnes() throws Exception {
    for (int i = 0; i < 3 * LinkServer.MAX_STRANGERS; i++) {
      connect();
    }

    assertEchoes(dial(HELLO));
    for (Socket early : sockets.subList(0, 2 * LinkServer.MAX_STRANGERS)) {
      write(early, GREETING);
      awaitClose(early);
      assertThat(accepted).hasSize(1);
    }
  }

  @Test
  void aStrangerCannotKeepTheServerReading() throws Exception {
    Socket socket = connect();
    for (int i = 0; i < 40; i++) {
      write(socket, KEEP_ALIVE);
    }
    write(socket, GREETING);

    awaitClose(socket);
    assertThat(accepted).isEmpty();
  }

  @Test
  void linksBeyondTheLimitAreRefusedUntilOneCloses() throws Exception {
    List<Link<Note>> links = new ArrayList<>();
    for (int i = 1; i < MAX_LINKS; i++) {
      links.add(dial(HELLO));
      assertEchoes(links.get(i - 1));
    }
    accepted.clear();

    Socket late = connect();
    write(late, GREETING);
    awaitClose(late);
    assertThat(accepted).isEmpty();

    links.get(0).close();
    closedAtServer.acquire();
    assertEchoes(dial(HELLO));
  }

  @Test
  void aPeerThatNeverReadsIsDroppedBeforeMuchPilesUp() throws Exception {
    Link<Note> deaf = deafPeer();
    long sent = 0;
    // Small messages, whose bookkeeping outweighs them.
    for (Note empty = new Note(""); closedAtServer.availablePermits() == 0; sent++) {
      deaf.enqueue(empty);
      if (sent % 10_000 == 0) {
        keepSocketsAlive();
      }
    }

    assertThat(sent).isBetween(100_000L, Outbox.MAX_WAITING_BYTES / 100L);
  }

  @Test
  void peersThatNeverReadShareOneBudgetWhichTheyGiveBack() throws Exception {
    for (int round = 0; round < 2; round++) {
      List<Link<Note>> deaf = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        deaf.add(deafPeer());
      }
      long waiting = 0;
      for (int i = 0; closedAtServer.availablePermits() == 0; i++) {
        deaf.get(i % deaf.size()).enqueue(LARGE);
        keepSocketsAlive();
        waiting += LARGE.text().length();
      }

      assertThat(waiting)
          .isBetween(Outbox.MAX_BYTES_IN_PROCESS / 2, Outbox.MAX_BYTES_IN_PROCESS + (2 << 20));
      assertEchoes(good);
      deaf.forEach(Link::close);
      closedAtServer.acquire(deaf.size());
    }
  }

  @Test
  void keepAlivesThatNobodyReadsEndTheirConnectionInsteadOfOverflowing() {
    ByteBuffer unsent = ByteBuffer.allocate(FrameSerialization.WRITE_BUFFER_BYTES);
    FrameSerialization frames = new FrameSerialization();

    assertThatThrownBy(
            () -> {
              while (true) {
                frames.writeLength(unsent, 1);
                frames.write(null, unsent, FrameworkMessage.keepAlive);
              }
            })
        .isInstanceOf(KryoNetException.class);
  }

  private void assertEchoes(Link<Note> link) throws InterruptedException {
    link.send(new Note("still here"));
    assertThat(echoes.take().text()).isEqualTo("still here");
  }

  /** Returns once the server has taken the connection up. */
  private Socket connect() throws IOException {
    Socket socket = new Socket(server.address().getAddress(), server.address().getPort());
    sockets.add(socket);
    assertThat(socket.getInputStream().readNBytes(REGISTER.length)).hasSameSizeAs(REGISTER);
    return socket;
  }

  /** The server's end of a link whose other end has greeted, and reads nothing. */
  private Link<Note> deafPeer() throws Exception {
    connect().getOutputStream().write(GREETING);
    Link<Note> link = accepted.take();
    // The server's thread has attached its receiver by the time that it echoes.
    assertEchoes(good);
    return link;
  }

  private void keepSocketsAlive() throws IOException {
    for (Socket socket : sockets) {
      write(socket, KEEP_ALIVE);
    }
  }

  /** Plays the server for one real dialler, up to its hello. */
  private static Socket takeCall(CountDownLatch ended) throws Exception {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      InetSocketAddress address = (InetSocketAddress) listener.getLocalSocketAddress();
      FutureTask<Link<Note>> dialling =
          new FutureTask<>(
              () ->
                  LinkDialer.dial(
                      address,
                      HELLO,
                      CODEC,
                      CODEC,
                      link -> receiver(note -> {}, ended::countDown)));
      new Thread(dialling).start();
      Socket socket = listener.accept();
      socket.getOutputStream().write(REGISTER);
      dialling.get();
      return socket;
    }
  }

  /** Returns false if the other end has closed already. */
  private static boolean write(Socket socket, byte[] bytes) throws IOException {
    try {
      socket.getOutputStream().write(bytes);
      return true;
    } catch (SocketException e) {
      return false;
    }
  }

  private static void awaitClose(Socket socket) throws IOException {
    try (socket) {
      socket.getInputStream().transferTo(OutputStream.nullOutputStream());
    } catch (SocketException e) {
      assertThat(e).hasMessageContaining("reset");
    }
  }

  private static byte[] frameOf(byte[] message) {
    return ByteBuffer.allocate(9 + message.length)
        .putInt(5 + message.length)
        .put((byte) 2)
        .putInt(message.length)
        .put(message)
        .array();
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}
