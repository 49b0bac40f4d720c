package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Backoff;
import io.tidefs.internal.protocol.Clock;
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
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TideFS cluster as a client sees it: routes each call, and resends it until it is answered. */
public final class Cluster {
  private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
  private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(10), Duration.ofSeconds(2));

  private static final long LAST_CHANCE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int QUIET_FAILURES = 8;

  /** What a user can tune. */
  record Tuning(double httpShare, int httpShareCap, Duration callTimeout) {}

  private final Invoker invoker;
  private final Tuning tuning;
  private final String localAddress;
  private final Clock clock;
  private final RandomGenerator random;
  private final long clientId;
  private final AtomicLong sequence;
  private final Batcher batcher = new Batcher();
  private final Map<Integer, Deployment> deployments = new ConcurrentHashMap<>();

  /** Until an instance has said otherwise there is one, since any can answer any call. */
  private volatile int deploymentCount = 1;

  /** Takes the first request id. Both halves should be random, so that no two clients meet. */
  Cluster(
      Invoker invoker,
      Tuning tuning,
      String localAddress,
      RequestId firstId,
      Clock clock,
      RandomGenerator random) {
    this.invoker = invoker;
    this.tuning = tuning;
    this.localAddress = localAddress;
    this.clock = clock;
    this.random = random;
    this.clientId = firstId.client();
    this.sequence = new AtomicLong(firstId.sequence());
  }

  /** The IP address at which the cluster sees this client. */
  public String localAddress() {
    return localAddress;
  }

  /** Makes a call, which takes effect at most once. Whatever goes wrong comes back as a failure. */
  public Reply call(Caller caller, Request<?> request) throws InterruptedException {
    Call call = new Call(new RequestId(clientId, sequence.getAndIncrement()), caller, request);
    long deadline = clock.nanos() + tuning.callTimeout.toNanos();
    for (int failures = 1; ; failures++) {
      Reply reply = attempt(call, failures > 1, deadline);
      if (!(reply instanceof Reply.Failure failure) || failure.fault() != Fault.UNAVAILABLE) {
        return reply;
      }
      long pause = BACKOFF.nanosAfter(failures, random);
      if (deadline - clock.nanos() < pause + LAST_CHANCE_NANOS) {
        return new Reply.Failure(
            Fault.UNAVAILABLE,
            "TideFS did not answer in "
                + tuning.callTimeout.toMillis()
                + " ms. "
                + doubtAbout(call)
                + failure.message());
      }
      if (failures == QUIET_FAILURES) {
        LOG.warn("Still trying to reach TideFS. {}", failure.message());
      }
      clock.sleep(pause);
    }
  }

  /** Takes up a link that an instance has opened. */
  Link.Receiver<Answer> accept(int deployment, Link<Call> link) {
    return deployment(deployment).add(link);
  }

  private Reply attempt(Call call, boolean resent, long deadline) throws InterruptedException {
    int number = Routing.deploymentOf(call.request().home(), deploymentCount);
    InstanceLink link = deployment(number).link(random, deadline);
    // A link that falls silent closes, so while it is open the call is worth waiting for.
    long timeLeft = Math.max(deadline - clock.nanos(), LAST_CHANCE_NANOS);
    return link == null ? invoke(number, call, resent, timeLeft) : link.call(call, timeLeft);
  }

  private Reply invoke(int number, Call call, boolean resent, long timeLeft)
      throws InterruptedException {
    boolean reached = false;
    try {
      Invocation.Result result = invoker.invoke(number, call, timeLeft);
      deploymentCount = result.deployments();
      reached = true;
      return result.reply();
    } catch (IOException e) {
      if (Thread.interrupted()) {
        throw new InterruptedException(e.getMessage());
      }
      return failureOf(e, number, resent ? doubtAbout(call) : "");
    } finally {
      deployment(number).invoked(reached);
    }
  }

  private Reply failureOf(IOException e, int number, String doubt) {
    if (e instanceof Invoker.Rejected rejected) {
      if (!rejected.noSuchDeployment() || number == 0) {
        return new Reply.Failure(Fault.REFUSED, doubt + e.getMessage());
      }
      // The cluster has shrunk. Its first deployment will say by how much.
      deploymentCount = 1;
    }
    return new Reply.Failure(Fault.UNAVAILABLE, String.valueOf(e.getMessage()));
  }

  private static String doubtAbout(Call call) {
    return call.request() instanceof Request.Mutation
        ? "The change may or may not have been made. "
        : "";
  }

  private Deployment deployment(int number) {
    Deployment known = deployments.get(number);
    return known != null
        ? known
        : deployments.computeIfAbsent(
            number,
            key ->
                new Deployment(
                    new HttpShare(tuning.httpShare, tuning.httpShareCap, clock::nanos),
                    batcher,
                    clock));
  }
}
