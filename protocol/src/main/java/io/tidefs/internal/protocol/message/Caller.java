package io.tidefs.internal.protocol.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who makes a call. As under HDFS's simple authentication, the client is believed.
 *
 * @param address its IP address, which like {@code relayed} serves only the audit log
 */
public record Caller(
    String user, List<String> groups, @Nullable String address, @Nullable Relayed relayed) {

  /**
   * How a call reached a gateway.
   *
   * @param realUser the proxy user who made it on the caller's behalf, if one did
   */
  public record Relayed(boolean webHdfs, @Nullable String realUser) {}

  public Caller(String user, List<String> groups) {
    this(user, groups, null, null);
  }
}
