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
import io.tidefs.internal.protocol.message.Origin;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TideFS cluster as a client sees it: routes each call, and resends it until it is answered. */
public final class Cluster {
  private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
  private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(10), Duration.ofSeconds(1));
  private static final long LAST_CHANCE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int QUIET_FAILURES = 8;
  private static final int SMALL_CALLER_CHARS = 16_384;

  // How long an invocation may go unanswered: if there is a link to fall back on, and if not.
  private static final long LINKED_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long COLD_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final Caller NOBODY = new Caller("tidefs-client", List.of());

  /** What a user can tune. */
  public record Tuning(double httpShare, int httpShareCap, Duration callTimeout) {}

  private final Invoker invoker;
  private final Tuning tuning;
  private final String localAddress;
  private final RequestIds ids;
  private final Clock clock;
  private final RandomGenerator random;
  private final Batcher batcher = new Batcher();
  private final Map<Integer, Deployment> deployments = new ConcurrentHashMap<>();

  /** Until an instance has said otherwise there is one, since any can answer any call. */
  private volatile int deploymentCount = 1;

  /**
   * Makes a client that has no links yet.
   *
   * @param unique the source of request ids, which no other client may share
   */
  public Cluster(
      Invoker invoker,
      Tuning tuning,
      String localAddress,
      RandomGenerator unique,
      Clock clock,
      RandomGenerator random) {
    this.invoker = invoker;
    this.tuning = tuning;
    this.localAddress = localAddress;
    this.ids = new RequestIds(unique, clock);
    this.clock = clock;
    this.random = random;
  }

  /** The IP address at which the cluster sees this client. */
  public String localAddress() {
    return localAddress;
  }

  /** Makes a call, which takes effect at most once. Whatever goes wrong comes back as a failure. */
  public Reply call(Caller caller, Request<?> request) throws InterruptedException {
    return call(caller, request, null);
  }

  /** The same, except that all mutations of one origin count as one call. */
  public Reply call(Caller caller, Request<?> request, @Nullable Origin origin)
      throws InterruptedException {
    long startedAt = clock.nanos();
    if (!(request instanceof Request.Mutation)) {
      return sendIfItFits(new Call(ids.next(0), caller, request), startedAt);
    }
    OptionalLong era = ids.era();
    if (era.isEmpty()) {
      RequestIds.Moment askedAt = ids.now();
      Reply reply =
          send(new Call(ids.next(0), caller, new Request.GetEra(request.home())), startedAt);
      if (!(reply instanceof Reply.Era current)) {
        return reply;
      }
      ids.learnEra(current.number(), askedAt);
      era = OptionalLong.of(current.number());
    }
    Reply reply =
        sendIfItFits(new Call(ids.next(era.getAsLong()), caller, request, origin), startedAt);
    if (reply instanceof Reply.Failure failure && failure.fault() == Fault.TOO_LATE) {
      ids.forgetEra();
    }
    return reply;
  }

  /** Takes up a link that an instance has opened. */
  public Link.Receiver<Answer> accept(int deployment, Link<Call> link) {
    return deployment(deployment).add(link);
  }

  /** An instance would close the link, with everyone else's calls on it. */
  private Reply sendIfItFits(Call call, long startedAt) throws InterruptedException {
    int bytes = isSurelySmall(call) ? 0 : Call.CODEC.encode(call).length;
    if (bytes > Link.MAX_CALL_BYTES) {
      return new Reply.Failure(
          Fault.REFUSED,
          "The call has " + bytes + " bytes, over the limit of " + Link.MAX_CALL_BYTES);
    }
    return send(call, startedAt);
  }

  /** Spares the commonest calls a second encoding. Whoever makes a path has bounded it. */
  private static boolean isSurelySmall(Call call) {
    int callerChars = call.caller().user().length();
    for (String group : call.caller().groups()) {
      callerChars += group.length() + 1;
    }
    return callerChars < SMALL_CALLER_CHARS
        && (call.request() instanceof Request.Stat || call.request() instanceof Request.Locate);
  }

  private Reply send(Call call, long startedAt) throws InterruptedException {
    long deadline = startedAt + tuning.callTimeout.toNanos();
    String cause = null;
    for (int failures = 1; ; failures++) {
      Reply reply = attempt(call, failures > 1, startedAt, deadline);
      if (!(reply instanceof Reply.Failure failure) || failure.fault() != Fault.UNAVAILABLE) {
        return reply;
      }
      long timeLeft = deadline - clock.nanos();
      // An attempt that the deadline cut short says less than the one before it.
      cause = cause == null || timeLeft > 0 ? failure.message() : cause;
      long pause = BACKOFF.nanosAfter(failures, random);
      if (timeLeft < pause + LAST_CHANCE_NANOS) {
        return new Reply.Failure(
            Fault.UNAVAILABLE,
            "TideFS did not answer in "
                + tuning.callTimeout.toMillis()
                + " ms. "
                + doubtAbout(call)
                + cause);
      }
      if (failures == QUIET_FAILURES) {
        LOG.warn("Still trying to reach TideFS. {}", cause);
      }
      clock.sleep(pause);
    }
  }

  private Reply attempt(Call call, boolean resent, long startedAt, long deadline)
      throws InterruptedException {
    int number = Routing.deploymentOf(call.request().home(), deploymentCount);
    Deployment deployment = deployment(number);
    InstanceLink link = deployment.link(random, !resent, deadline);
    long now = clock.nanos();
    long timeLeft = Math.max(deadline - now, LAST_CHANCE_NANOS);
    if (link != null) {
      // A link that falls silent closes, so while it is open the call is worth waiting for.
      return link.call(call, timeLeft);
    }
    // An invocation shows no sign of life. Patience grows, so that a slow call gets its time.
    boolean shared = deployment.isLinked();
    long patience = shared ? LINKED_PATIENCE_NANOS : Math.max(COLD_PATIENCE_NANOS, now - startedAt);
    try {
      Invocation.Result result = invoker.invoke(number, call, Math.min(patience, timeLeft));
      deploymentCount = result.deployments();
      deployment.reached();
      return result.reply();
    } catch (IOException e) {
      deployment.missed(shared, clock.nanos() - now >= patience);
      if (Thread.interrupted()) {
        throw new InterruptedException(e.getMessage());
      }
      return failureOf(e, number, resent ? doubtAbout(call) : "");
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
    return known != null ? known : deployments.computeIfAbsent(number, this::newDeployment);
  }

  private Deployment newDeployment(int number) {
    return new Deployment(
        new HttpShare(tuning.httpShare, tuning.httpShareCap, clock::nanos),
        batcher,
        clock,
        () ->
            invoker.invokeAndForget(
                number, new Call(ids.next(0), NOBODY, new Request.GetDefaults())));
  }
}
