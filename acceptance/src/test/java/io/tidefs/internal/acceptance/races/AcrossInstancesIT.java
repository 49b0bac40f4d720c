package io.tidefs.internal.acceptance.races;

import static io.tidefs.internal.acceptance.cluster.SharedCluster.DEPLOYMENTS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.client.rpc.Cluster;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Status;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** Races that one NameNode settles with its one lock, run between forked instances. */
@ExtendWith(SharedCluster.class)
@Timeout(300)
class AcrossInstancesIT {
  private static final FsPath BASE = FsPath.parse("/races");
  private static final int ROUNDS = 40;
  private static final Reply DONE = new Reply.Done();
  private static final Reply TRUE = new Reply.Flag(true);
  private static final Reply FALSE = new Reply.Flag(false);
  private static final String HOLDER = "racer";

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final io.tidefs.internal.acceptance.cluster.Cluster cluster;
  private final Lines lines;
  private final List<Cluster> clients;

  AcrossInstancesIT(io.tidefs.internal.acceptance.cluster.Cluster cluster) throws IOException {
    this.cluster = cluster;
    lines = new Lines(new Settings(cluster.configuration()::get));
    clients = IntStream.range(0, DEPLOYMENTS).mapToObj(lines::to).toList();
  }

  @AfterEach
  void cleanUp() throws Exception {
    threads.shutdownNow();
    call(0, new Request.Delete(BASE, true));
  }

  @Test
  void crossingRenamesLeaveOneWinnerAndNothingUnreachable() throws Exception {
    for (int round = 0; round < ROUNDS; round++) {
      FsPath a = path(round + "/a");
      FsPath b = path(round + "/b");
      call(0, mkdirs(path(round + "/a/in")));
      call(1, mkdirs(path(round + "/b/in")));

      assertThat(
              race(
                  new Request.Rename(a, path(round + "/b/in/a")),
                  new Request.Rename(b, path(round + "/a/in/b"))))
          .containsExactlyInAnyOrder(TRUE, FALSE);
      assertThat(call(2, new Request.Summarize(a.parent())).directories()).isEqualTo(5);
    }
    cluster.tidefs("fsck").output();
  }

  @Test
  void aChangeWhoseReplyIsLostSucceedsOnceOnAnotherInstance() throws Exception {
    Reply.Found created =
        (Reply.Found)
            loseFirstReply(create(path("f"), true), new Request.Rename(path("f"), path("g")));
    assertThat(names("")).containsExactly("g");
    assertThat(stat(0, path("g")).id()).isEqualTo(created.status().id());

    // Run again, this would find no open file with that id, neither here nor anywhere.
    Request.Lease lease = new Request.Lease(created.status().id(), HOLDER);
    assertThat(
            loseFirstReply(
                new Request.Complete(path("g"), lease, null),
                new Request.Rename(path("g"), path("h"))))
        .isEqualTo(TRUE);
    assertThat(call(0, new Request.IsClosed(path("h")))).isEqualTo(TRUE);

    assertThat(loseFirstReply(new Request.Rename(path("h"), path("dir")), mkdirs(path("h"))))
        .isEqualTo(TRUE);
    assertThat(names("")).containsExactly("dir", "h");

    assertThat(loseFirstReply(new Request.Delete(path("dir"), true), mkdirs(path("dir"))))
        .isEqualTo(TRUE);
    assertThat(names("")).containsExactly("dir", "h");
  }

  @Test
  void aCreateUnderAParentThatWasJustReplacedLandsInTheRightDirectoryOrFails() throws Exception {
    for (int round = 0; round < ROUNDS; round++) {
      FsPath parent = path(round + "/parent");
      FsPath file = path(round + "/parent/racing");
      int owner = Routing.deploymentOf(parent, DEPLOYMENTS);
      int other = (owner + 1) % DEPLOYMENTS;
      call(owner, mkdirs(parent));
      call(owner, new Request.Listing(parent, Name.EMPTY, false));

      Future<Reply> racing =
          threads.submit(() -> clients.get(owner).call(Lines.SUPERUSER, create(file, false)));
      call(other, new Request.Rename(parent, path(round + "/old")));
      call(other, mkdirs(parent));
      call(owner, create(path(round + "/parent/after"), false));

      Reply outcome = racing.get();
      List<String> all = new ArrayList<>(names(round + "/old"));
      assertThat(all).doesNotContain("after");
      all.addAll(names(round + "/parent"));
      if (outcome instanceof Reply.Failure failure) {
        assertThat(failure.fault()).isEqualTo(Fault.NOT_FOUND);
        assertThat(all).containsExactly("after");
      } else {
        assertThat(all).containsExactlyInAnyOrder("after", "racing");
      }
    }
  }

  @Test
  void parallelMkdirsOfSiblingsUnderAMissingParentAllSucceed() throws Exception {
    for (int round = 0; round < ROUNDS; round++) {
      String parent = round + "/missing/parent";
      Request<?>[] siblings =
          IntStream.range(0, 9)
              .mapToObj(i -> mkdirs(path(parent + "/" + i)))
              .toArray(Request<?>[]::new);

      assertThat(race(siblings)).containsOnly(DONE);
      assertThat(names(parent)).hasSize(siblings.length);
      assertThat(stat(1, path(parent)).children()).isEqualTo(siblings.length);
    }
  }

  @Test
  void instancesThatStartTogetherNeverHandOutTheSameId() throws Exception {
    List<Long> inodes = new ArrayList<>();
    List<Long> blocks = new ArrayList<>();
    Request.Placement anywhere = new Request.Placement(List.of(), List.of(), null, false);
    for (int round = 0; round < 3; round++) {
      // With a directory each, nothing makes them take turns.
      List<FsPath> files = new ArrayList<>();
      for (int i = 0; i < DEPLOYMENTS; i++) {
        files.add(path(round + "/" + i + "/file"));
        call(i, mkdirs(files.get(i).parent()));
      }
      cluster.stopInstances();
      race(Collections.nCopies(DEPLOYMENTS, new Request.GetDefaults()).toArray(Request<?>[]::new));

      List<Reply> created =
          race(files.stream().map(file -> create(file, false)).toArray(Request<?>[]::new));
      Request<?>[] firstBlocks = new Request<?>[DEPLOYMENTS];
      for (int i = 0; i < DEPLOYMENTS; i++) {
        long id = ((Reply.Found) created.get(i)).status().id();
        inodes.add(id);
        firstBlocks[i] =
            new Request.AddBlock(files.get(i), new Request.Lease(id, HOLDER), null, anywhere);
      }
      race(firstBlocks).forEach(reply -> blocks.add(((Reply.BlockMap) reply).last().id()));
    }
    assertThat(inodes).doesNotHaveDuplicates();
    assertThat(blocks).doesNotHaveDuplicates();
  }

  /**
   * Drops the first reply, lets another call spoil a second run, and resends to another instance.
   */
  private Reply loseFirstReply(Request<?> request, Request<?> meanwhile)
      throws InterruptedException {
    List<Reply> replies = new ArrayList<>();
    Cluster client =
        lines.to(
            call -> replies.size(),
            (call, reply) -> {
              if (call.request().equals(request) && replies.add(reply) && replies.size() == 1) {
                assertThat(call(2, meanwhile)).isIn(TRUE, DONE);
                throw new IOException("The reply was lost");
              }
            });
    Reply reply = client.call(Lines.SUPERUSER, request);
    assertThat(replies).containsExactly(reply, reply);
    return reply;
  }

  /** Sends all at once, each to the next deployment. */
  private List<Reply> race(Request<?>... requests) throws InterruptedException, ExecutionException {
    CyclicBarrier start = new CyclicBarrier(requests.length);
    List<Future<Reply>> running = new ArrayList<>();
    for (Request<?> request : requests) {
      Cluster client = clients.get(running.size() % DEPLOYMENTS);
      running.add(
          threads.submit(
              () -> {
                start.await();
                return client.call(Lines.SUPERUSER, request);
              }));
    }
    List<Reply> replies = new ArrayList<>();
    for (Future<Reply> reply : running) {
      replies.add(reply.get());
    }
    return replies;
  }

  @SuppressWarnings("unchecked")
  private <R extends Reply> R call(int deployment, Request<R> request) {
    try {
      Reply reply = clients.get(deployment).call(Lines.SUPERUSER, request);
      assertThat(reply).isNotInstanceOf(Reply.Failure.class);
      return (R) reply;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private Status stat(int deployment, FsPath path) {
    return call(deployment, new Request.Stat(path, false)).status();
  }

  private List<String> names(String directory) {
    FsPath path = path(directory);
    return call(
            Routing.deploymentOf(path, DEPLOYMENTS), new Request.Listing(path, Name.EMPTY, false))
        .entries()
        .stream()
        .map(status -> status.name().toString())
        .toList();
  }

  private static FsPath path(String belowBase) {
    return FsPath.parse(BASE + "/" + belowBase);
  }

  private static Request.Mkdirs mkdirs(FsPath path) {
    return new Request.Mkdirs(path, 0755, true);
  }

  private static Request.Create create(FsPath path, boolean createParents) {
    return new Request.Create(path, 0644, HOLDER, true, false, createParents, 1, 1024, 0);
  }
}
