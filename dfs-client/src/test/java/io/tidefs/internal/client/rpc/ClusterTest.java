package io.tidefs.internal.client.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.RequestId;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ClusterTest {
  private static final Caller CALLER = new Caller("user", List.of());
  private static final Reply DONE = new Reply.Done();
  private static final Request.Mkdirs MKDIRS = new Request.Mkdirs(FsPath.parse("/a/b"), 0755, true);

  private final List<Call> invoked = new CopyOnWriteArrayList<>();
  private final List<Call> linked = new CopyOnWriteArrayList<>();
  private Invoker platform = (deployment, call, timeout) -> new Invocation.Result(DONE, 1);
  private Cluster cluster = cluster(0, Duration.ofSeconds(30));

  @Test
  void learnsTheNumberOfDeploymentsAndRoutesByParent() throws Exception {
    List<Integer> asked = new ArrayList<>();
    platform =
        (deployment, call, timeout) -> {
          asked.add(deployment);
          return new Invocation.Result(DONE, 64);
        };
    cluster.call(CALLER, MKDIRS);
    cluster.call(CALLER, MKDIRS);
    cluster.call(CALLER, new Request.Listing(MKDIRS.path(), Name.EMPTY, false));
    assertThat(asked)
        .containsExactly(
            0,
            Routing.deploymentOf(FsPath.parse("/a"), 64),
            Routing.deploymentOf(MKDIRS.path(), 64));
  }

  @Test
  void aCrowdOfFirstCallsMakesOneInvocation() throws Exception {
    int crowd = 16;
    CountDownLatch started = new CountDownLatch(crowd);
    platform =
        (deployment, call, timeout) -> {
          while (started.getCount() > 0) {
            Thread.onSpinWait();
          }
          connectBack(true);
          return new Invocation.Result(DONE, 1);
        };
    ExecutorService threads = Executors.newFixedThreadPool(crowd);
    Callable<Reply> call =
        () -> {
          started.countDown();
          return cluster.call(CALLER, MKDIRS);
        };
    for (Future<Reply> reply : threads.invokeAll(Collections.nCopies(crowd, call))) {
      assertThat(reply.get()).isEqualTo(DONE);
    }
    threads.shutdown();
    assertThat(invoked).hasSize(1);
    assertThat(linked).hasSize(crowd - 1);
  }

  @Test
  void goesOnByHttpIfNoLinkEverComes() throws Exception {
    for (int i = 0; i < 100; i++) {
      assertThat(cluster.call(CALLER, MKDIRS)).isEqualTo(DONE);
    }
    assertThat(invoked).hasSize(100);
  }

  @Test
  void showsThePlatformItsShareOfTheLoad() throws Exception {
    cluster = cluster(0.1, Duration.ofSeconds(30));
    connectBack(true);
    for (int i = 0; i < 5000; i++) {
      cluster.call(CALLER, MKDIRS);
    }
    assertThat(invoked).hasSizeBetween(430, 570);
  }

  @Test
  void resendsTheSameCallWhenALinkBreaksOrThePlatformFails() throws Exception {
    connectBack(false);
    platform =
        (deployment, call, timeout) -> {
          if (invoked.size() < 3) {
            throw new IOException("429");
          }
          return new Invocation.Result(DONE, 1);
        };
    assertThat(cluster.call(CALLER, MKDIRS)).isEqualTo(DONE);
    assertThat(invoked).hasSize(3).containsOnly(linked.get(0));
  }

  @Test
  void givesUpWithTheCauseAndSaysWhatIsInDoubt() throws Exception {
    cluster = cluster(0, Duration.ofMillis(300));
    platform =
        (deployment, call, timeout) -> {
          throw new IOException("Connection refused");
        };
    assertThat(((Reply.Failure) cluster.call(CALLER, MKDIRS)).message())
        .contains("may or may not", "Connection refused");
  }

  @Test
  void doesNotRepeatWhatWasRejected() throws Exception {
    platform =
        (deployment, call, timeout) -> {
          throw new Invoker.Rejected("401", false);
        };
    assertThat(cluster.call(CALLER, MKDIRS)).isEqualTo(new Reply.Failure(Fault.REFUSED, "401"));
    assertThat(invoked).hasSize(1);
  }

  @Test
  void findsItsWayWhenDeploymentsHaveBeenRemoved() throws Exception {
    platform = (deployment, call, timeout) -> new Invocation.Result(DONE, 1000);
    cluster.call(CALLER, MKDIRS);
    platform =
        (deployment, call, timeout) -> {
          if (deployment > 0) {
            throw new Invoker.Rejected("404", true);
          }
          return new Invocation.Result(DONE, 1);
        };
    assertThat(cluster.call(CALLER, MKDIRS)).isEqualTo(DONE);
    assertThat(invoked).hasSize(3);
  }

  private Cluster cluster(double httpShare, Duration callTimeout) {
    Invoker recorded =
        (deployment, call, timeout) -> {
          invoked.add(call);
          return platform.invoke(deployment, call, timeout);
        };
    return new Cluster(
        recorded,
        new Cluster.Tuning(httpShare, 1_000_000_000, callTimeout),
        "ip",
        new RequestId(1, 1),
        Clock.SYSTEM,
        new Random(1));
  }

  /** Opens a link from deployment 0, which answers each call or else breaks at the first. */
  private void connectBack(boolean healthy) {
    CompletableFuture<Link.Receiver<Answer>> receiver = new CompletableFuture<>();
    receiver.complete(
        cluster.accept(
            0,
            new Link<>() {
              @Override
              public synchronized void enqueue(Call call) {
                linked.add(call);
                if (healthy) {
                  receiver.join().received(new Answer(call.id().sequence(), DONE));
                  receiver.join().drained();
                } else {
                  close();
                }
              }

              @Override
              public void flush() {}

              @Override
              public void flushSoon() {}

              @Override
              public void close() {
                receiver.join().closed();
              }
            }));
  }
}
