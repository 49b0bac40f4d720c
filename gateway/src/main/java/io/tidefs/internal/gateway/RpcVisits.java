package io.tidefs.internal.gateway;

import java.util.HexFormat;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.UserGroupInformation;

/** The call that this thread is handling for Hadoop's RPC server. */
final class RpcVisits implements Visits.Source {
  @Override
  public Visit next() throws AccessControlException {
    UserGroupInformation user = Server.getRemoteUser();
    if (user == null) {
      throw new AccessControlException("The connection names no user");
    }
    byte[] client = Server.getClientId();
    int call = Server.getCallId();
    if (client.length == 0 || call < 0) {
      return new Visit(user, Server.getRemoteAddress());
    }
    return new Visit(
        user,
        Server.getRemoteAddress(),
        HexFormat.of().formatHex(client) + " " + call,
        Server.getCallRetryCount());
  }

  /** The server would log it, with a path that can hold line breaks and escape sequences. */
  @Override
  public void refused(Exception refusal) {
    Server.get().addSuppressedLoggingExceptions(refusal.getClass());
  }
}
