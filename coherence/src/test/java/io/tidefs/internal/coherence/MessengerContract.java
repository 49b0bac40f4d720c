package io.tidefs.internal.coherence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.protocol.FsPath;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a writer may count on, whichever way its notices travel. */
@Timeout(90)
@Execution(ExecutionMode.CONCURRENT)
abstract class MessengerContract {
  static final String SECRET = "secret";
  static final List<Invalidation> NOTICE = noticeOf("/é");

  /**
   * Also how long a sender waits for a receipt, so that no pause of the machine looks like a loss.
   */
  static final Duration PATIENT = Duration.ofMinutes(1);

  static final Duration HASTY = Duration.ofSeconds(1);

  TestingServer server;
  Party sender;
  Party receiver;
  Member member;

  private final List<Party> parties = new ArrayList<>();

  abstract String transport();

  @BeforeEach
  void start() throws Exception {
    server = TestZooKeeper.start();
    sender = party(SECRET, transport(), PATIENT);
    receiver = party(SECRET, transport(), PATIENT);
    member = receiver.join();
  }

  @AfterEach
  void stop() throws IOException {
    // Closing a ZooKeeper client takes a tenth of a second of waiting.
    parties.parallelStream().forEach(Party::close);
    server.close();
  }

  @Test
  void acknowledgesOnlyOnceTheNoticeIsApplied() throws Exception {
    receiver.freeze();
    CompletableFuture<Boolean> ack = sender.messengers.send(member, NOTICE);
    receiver.arrivals.acquire();
    assertThatThrownBy(() -> ack.get(200, TimeUnit.MILLISECONDS))
        .isInstanceOf(TimeoutException.class);

    receiver.thaw();

    assertThat(ack.get()).isTrue();
    assertThat(receiver.applied).containsAll(NOTICE);
  }

  @Test
  void keepsTheNoticesOfSeveralSendersApart() throws Exception {
    List<Party> senders = List.of(sender, party(SECRET, transport(), PATIENT));
    List<CompletableFuture<Boolean>> appliedInTime = new ArrayList<>();
    for (int i = 0; i < Messengers.MAX_WAITING; i++) {
      List<Invalidation> notice = noticeOf("/" + i);
      appliedInTime.add(
          senders
              .get(i % 2)
              .messengers
              .send(member, notice)
              .thenApply(ack -> ack && receiver.applied.containsAll(notice)));
    }

    assertThat(appliedInTime).allMatch(CompletableFuture::join);
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "zookeeper"})
  void goesByWhatTheReceiverPublished(String sendersTransport) throws Exception {
    Party other = party(SECRET, sendersTransport, PATIENT);
    other.join();

    sender.announce(NOTICE);
    assertThat(other.messengers.send(member, noticeOf("/back")).get()).isTrue();

    assertThat(other.applied).containsAll(NOTICE);
    assertThat(receiver.applied).containsAll(NOTICE).containsAll(noticeOf("/back"));
  }

  @Test
  void refusesASenderWithoutTheSecret() throws Exception {
    Party stranger = party("guess", transport(), PATIENT);
    assertThat(stranger.messengers.send(member, noticeOf("/forged")).get()).isFalse();
    assertThat(sender.messengers.send(member, NOTICE).get()).isTrue();
    assertThat(stranger.messengers.send(member, noticeOf("/forged")).get()).isFalse();

    assertThat(receiver.applied).containsOnlyElementsOf(NOTICE);
  }

  @Test
  void takesNoOtherMembersWordForIt() throws Exception {
    Member predecessor = new Member("dead", member.territory(), member.host(), member.port());

    assertThat(party(SECRET, transport(), HASTY).messengers.send(predecessor, NOTICE).get())
        .isFalse();
    assertThat(receiver.applied).isEmpty();
  }

  @Test
  void coversANoticeOfMoreThanAMegabyte() throws Exception {
    List<Invalidation> large =
        IntStream.range(0, 200)
            .mapToObj(i -> noticeOf("/" + i + "n".repeat(7_000)).get(0))
            .toList();

    assertThat(sender.messengers.send(member, large).get()).isTrue();

    assertThat(receiver.applied.contains(Invalidation.EVERYTHING) || receiver.applied.equals(large))
        .isTrue();
  }

  @Test
  void keepsOnlySoMuchWaitingForAFrozenMember() throws Exception {
    receiver.freeze();
    List<CompletableFuture<Boolean>> waiting = new ArrayList<>();
    for (int i = 0; i < Messengers.MAX_WAITING; i++) {
      waiting.add(sender.messengers.send(member, NOTICE));
    }

    assertThat(sender.messengers.send(member, NOTICE)).isCompletedWithValue(false);
    assertThat(waiting).noneMatch(CompletableFuture::isDone);

    receiver.thaw();
    assertThat(waiting).allMatch(CompletableFuture::join);
    Party.until(() -> sender.messengers.send(member, NOTICE).get());
  }

  @Test
  void outlastsTheSendersSession() throws Exception {
    sender.announce(NOTICE);
    sender.loseSession();

    sender.announce(noticeOf("/later"));

    assertThat(receiver.applied).containsAll(noticeOf("/later"));
  }

  @Test
  void outlastsTheReceiversSession() throws Exception {
    sender.announce(NOTICE);
    receiver.loseSession();
    receiver.register(member);

    sender.announce(noticeOf("/later"));

    assertThat(receiver.applied).containsAll(noticeOf("/later"));
  }

  @Test
  void outlastsARestartOfZooKeeper() throws Exception {
    receiver.freeze();
    CompletableFuture<Boolean> inFlight = sender.messengers.send(member, NOTICE);
    receiver.arrivals.acquire();

    server.restart();
    assertThat(inFlight.getNow(false)).isFalse();
    receiver.thaw();
    sender.announce(noticeOf("/later"));

    assertThat(receiver.applied).containsAll(noticeOf("/later"));
  }

  Party party(String secret, String transport, Duration timeout) throws Exception {
    Party party = new Party(server.getConnectString(), secret, transport, timeout);
    parties.add(party);
    party.session();
    return party;
  }

  static List<Invalidation> noticeOf(String path) {
    return List.of(new Invalidation(Invalidation.Scope.CONTENTS, FsPath.parse(path)));
  }
}
