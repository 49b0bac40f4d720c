package io.tidefs.internal.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Origin;
import io.tidefs.internal.protocol.message.Request;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** One attempt at one call of {@code ClientProtocol}, by a remote client. */
final class Visit {
  // Each costs a retry one trip to the store.
  static final int MAX_RETRIES_FOLLOWED = 64;

  private final UserGroupInformation user;
  private final String address;
  private final @Nullable String callName;
  private final int retries;
  private final boolean webHdfs;
  private final Map<String, Integer> mutations = new HashMap<>();

  /** A call whose retries cannot be recognized. */
  Visit(UserGroupInformation user, String address) {
    this(user, address, null, 0, false);
  }

  /** {@code callName} is the same for all attempts, of which {@code retries} came before. */
  Visit(UserGroupInformation user, String address, @Nullable String callName, int retries) {
    this(user, address, callName, retries, false);
  }

  private Visit(
      UserGroupInformation user,
      String address,
      @Nullable String callName,
      int retries,
      boolean webHdfs) {
    this.user = user;
    this.address = address;
    this.callName = callName;
    this.retries = Math.min(retries, MAX_RETRIES_FOLLOWED);
    this.webHdfs = webHdfs;
  }

  static Visit byWebHdfs(UserGroupInformation user, String address) {
    return new Visit(user, address, null, 0, true);
  }

  Caller.Relayed arrival() {
    UserGroupInformation real = user.getRealUser();
    return new Caller.Relayed(webHdfs, real == null ? null : real.getShortUserName());
  }

  UserGroupInformation user() {
    return user;
  }

  String address() {
    return address;
  }

  int retries() {
    return retries;
  }

  /**
   * Names the call's next mutation by its kind and its turn among those of that kind. So a retry
   * that takes another course never gets the reply to a different request.
   */
  @Nullable Origin originOf(Request<?> mutation) {
    if (callName == null) {
      return null;
    }
    String kind = mutation.getClass().getSimpleName();
    int turn = mutations.merge(kind, 1, Integer::sum);
    String name = String.join(" ", callName, kind, Integer.toString(turn), user.getUserName());
    UUID digest = UUID.nameUUIDFromBytes(name.getBytes(UTF_8));
    return new Origin(digest.getMostSignificantBits(), digest.getLeastSignificantBits());
  }
}
