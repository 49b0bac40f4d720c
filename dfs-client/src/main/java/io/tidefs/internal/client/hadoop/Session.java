package io.tidefs.internal.client.hadoop;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.client.rpc.Cluster;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Origin;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Status;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** Makes calls as one user, and turns failures into Hadoop's exceptions. */
final class Session {
  // Hadoop caches groups too, but for a user it does not know each lookup throws and logs.
  private static final long GROUPS_NANOS = TimeUnit.SECONDS.toNanos(30);
  // Far beyond any path that can be created, and far below what a link or OpenWhisk will carry.
  private static final int MAX_PATH_CHARS = 32_768;

  private static final String RAW = "/.reserved/raw";

  private record Identity(Caller caller, long at) {}

  private final Cluster cluster;
  private final UserGroupInformation user;
  private final @Nullable Relay relay;
  private final Clock clock;
  private volatile @Nullable Identity identity;

  Session(Cluster cluster, UserGroupInformation user, @Nullable Relay relay, Clock clock) {
    this.cluster = cluster;
    this.user = user;
    this.relay = relay;
    this.clock = clock;
  }

  /** With no encryption, the raw view of a path differs only in its extended attributes. */
  static FsPath path(String text) throws IOException {
    if (text.length() > MAX_PATH_CHARS) {
      throw Faults.exception(
          Fault.REFUSED, "The path is too long: " + text.length() + " characters");
    }
    if (text.equals(RAW)) {
      return FsPath.ROOT;
    }
    try {
      return FsPath.parse(isRaw(text) ? text.substring(RAW.length()) : text);
    } catch (IllegalArgumentException e) {
      throw Faults.exception(Fault.INVALID_PATH, requireNonNull(e.getMessage()));
    }
  }

  /** Only a superuser may change anything through the raw view. */
  FsPath pathToChange(String text) throws IOException {
    FsPath path = path(text);
    if (isRaw(text)) {
      call(new Request.CheckSuperuser());
    }
    return path;
  }

  static boolean isRaw(String text) {
    return text.startsWith(RAW) && (text.equals(RAW) || text.charAt(RAW.length()) == '/');
  }

  /** The status of a path that has to exist, and that the user has to be allowed to read. */
  Status readable(String text) throws IOException {
    Status status = call(new Request.Inspect(path(text))).status();
    if (status == null) {
      throw Faults.notFound(text);
    }
    return status;
  }

  /** The client's IP address, which behind a gateway is not this machine's. */
  String localAddress() {
    return relay != null ? relay.clientAddress() : cluster.localAddress();
  }

  @SuppressWarnings("unchecked") // The function's table of operations ties each request to its R.
  <R extends Reply> R call(Request<R> request) throws IOException {
    Origin origin =
        relay != null && request instanceof Request.Mutation ? relay.originOf(request) : null;
    Reply reply;
    try {
      reply = cluster.call(caller(), request, origin);
    } catch (InterruptedException e) {
      // With the flag set, the HDFS client does not retry.
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for TideFS");
    }
    if (reply instanceof Reply.Failure failure) {
      throw Faults.exception(failure.fault(), failure.message());
    }
    return (R) reply;
  }

  private Caller caller() {
    Identity known = identity;
    long now = clock.nanos();
    if (known == null || now - known.at > GROUPS_NANOS) {
      List<String> groups = List.of(user.getGroupNames());
      known = new Identity(new Caller(user.getShortUserName(), groups, localAddress(), null), now);
      identity = known;
    }
    return relay == null
        ? known.caller
        : new Caller(known.caller.user(), known.caller.groups(), localAddress(), relay.arrival());
  }
}
