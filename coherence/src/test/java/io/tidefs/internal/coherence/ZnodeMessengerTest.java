package io.tidefs.internal.coherence;

import static org.apache.zookeeper.ZooDefs.Ids.CREATOR_ALL_ACL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException.NoAuthException;
import org.apache.zookeeper.ZooKeeper;
import org.junit.jupiter.api.Test;

class ZnodeMessengerTest extends MessengerContract {
  private static final byte[] JUNK = {(byte) 0xff, 7};

  @Override
  String transport() {
    return "zookeeper";
  }

  @Test
  void aMemberPublishesNoAddress() throws Exception {
    assertThat(sender.group().members())
        .containsExactly(new Member(member.instance(), member.territory(), "", 0));
  }

  @Test
  void aNoticeThatIsDeletedIsNotAcknowledged() throws Exception {
    CompletableFuture<Boolean> ack = sendToFrozenReceiver();

    sender.session().delete(waitingNotice(), -1);

    assertThat(ack.get()).isFalse();
  }

  @Test
  void aNoticeThatGoesWithItsSessionIsNotAcknowledged() throws Exception {
    CompletableFuture<Boolean> ack = sendToFrozenReceiver();

    sender.loseSession();

    assertThat(ack.get()).isFalse();
  }

  @Test
  void anotherMembersReceiptIsNoAcknowledgement() throws Exception {
    CompletableFuture<Boolean> ack = sendToFrozenReceiver();

    sender.session().setData(waitingNotice(), Inboxes.receiptOf("other"), -1);

    assertThat(ack.get()).isFalse();
  }

  @Test
  void aNoticeLeftWhileTheReceiverWasAwayIsFoundOnItsReturn() throws Exception {
    // Keeps the group's node alive.
    sender.join();
    receiver.loseSession();

    assertThat(sender.messengers.send(member, NOTICE).get()).isTrue();
  }

  @Test
  void aNoticeWhoseConnectionBrokeIsRemovedAfterwards() throws Exception {
    CompletableFuture<Boolean> ack = sendToFrozenReceiver();

    server.stop();
    assertThat(ack.get()).isFalse();
    server.restart();

    ZooKeeper observer = party(SECRET, transport(), PATIENT).session();
    Party.until(() -> observer.exists(inbox(), false) == null);
  }

  @Test
  void nothingIsLeftOfSendersAndReceiversThatWereKilled() throws Exception {
    ZooKeeper observer = party(SECRET, transport(), PATIENT).session();
    sender.announce(NOTICE);
    var unused = sendToFrozenReceiver();

    sender.loseSession();
    receiver.loseSession();

    Party.until(() -> observer.getChildren("/", false).equals(List.of("zookeeper")));
  }

  @Test
  void aLiveSenderTakesBackWhatNobodyReads() throws Exception {
    Party hasty = party(SECRET, transport(), HASTY);
    receiver.messengers.close();

    assertThat(hasty.messengers.send(member, NOTICE).get()).isFalse();

    Party.until(() -> sender.session().exists(inbox(), false) == null);
  }

  @Test
  void aStrangerCanNeitherReadNorSignNorRemoveANotice() throws Exception {
    var unused = sendToFrozenReceiver();
    String notice = waitingNotice();
    ZooKeeper stranger = party("guess", transport(), PATIENT).session();

    assertThatThrownBy(() -> stranger.getChildren(inbox(), false))
        .isInstanceOf(NoAuthException.class);
    assertThatThrownBy(() -> stranger.getData(notice, false, null))
        .isInstanceOf(NoAuthException.class);
    assertThatThrownBy(() -> stranger.setData(notice, Inboxes.receiptOf(member.instance()), -1))
        .isInstanceOf(NoAuthException.class);
    assertThatThrownBy(() -> stranger.delete(notice, -1)).isInstanceOf(NoAuthException.class);
  }

  @Test
  void aNoticeThatCannotBeReadEmptiesTheCacheAndStopsNothing() throws Exception {
    ZooKeeper session = sender.session();
    session.create(inbox(), JUNK, CREATOR_ALL_ACL, CreateMode.PERSISTENT);
    session.create(inbox() + "/junk", JUNK, CREATOR_ALL_ACL, CreateMode.EPHEMERAL);
    session.create(inbox() + "/nothing", null, CREATOR_ALL_ACL, CreateMode.EPHEMERAL);

    assertThat(sender.messengers.send(member, NOTICE).get()).isTrue();

    assertThat(receiver.applied).contains(Invalidation.EVERYTHING).containsAll(NOTICE);
  }

  private CompletableFuture<Boolean> sendToFrozenReceiver() throws InterruptedException {
    receiver.arrivals.drainPermits();
    receiver.freeze();
    CompletableFuture<Boolean> ack = sender.messengers.send(member, NOTICE);
    receiver.arrivals.acquire();
    return ack;
  }

  private String waitingNotice() throws Exception {
    return inbox() + "/" + sender.session().getChildren(inbox(), false).get(0);
  }

  private String inbox() {
    return sender.inboxes.pathOf(member.instance());
  }
}
