package io.tidefs.internal.gateway;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeys;
import org.apache.hadoop.hdfs.protocol.proto.ClientNamenodeProtocolProtos.ClientNamenodeProtocol;
import org.apache.hadoop.hdfs.protocolPB.ClientNamenodeProtocolPB;
import org.apache.hadoop.hdfs.protocolPB.ClientNamenodeProtocolServerSideTranslatorPB;
import org.apache.hadoop.ipc.ProtobufRpcEngine2;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.UserGroupInformation;

/** Hadoop's RPC server, which names the user and checks a proxy user before a call gets here. */
final class RpcServer implements AutoCloseable {
  // A handler only waits for an instance. This many can fill one of its batches.
  private static final int HANDLERS = 64;
  private static final int QUEUED_PER_HANDLER = 4;
  private static final int MAX_CALL_BYTES = 1 << 20;
  private static final int MAX_CONNECTIONS = 16_384;

  private final RPC.Server server;

  private RpcServer(RPC.Server server) {
    this.server = server;
  }

  static RpcServer bind(InetSocketAddress address, Configuration given, Visits visits)
      throws IOException {
    Configuration conf = new Configuration(given);
    conf.setInt(CommonConfigurationKeys.IPC_MAXIMUM_DATA_LENGTH, MAX_CALL_BYTES);
    conf.setInt(CommonConfigurationKeys.IPC_SERVER_MAX_CONNECTIONS_KEY, MAX_CONNECTIONS);
    RPC.setProtocolEngine(conf, ClientNamenodeProtocolPB.class, ProtobufRpcEngine2.class);
    return new RpcServer(
        new RPC.Builder(conf)
            .setProtocol(ClientNamenodeProtocolPB.class)
            .setInstance(
                ClientNamenodeProtocol.newReflectiveBlockingService(
                    new ClientNamenodeProtocolServerSideTranslatorPB(
                        visits.protocol(RpcServer::currentVisit))))
            .setBindAddress(address.getHostString())
            .setPort(address.getPort())
            .setNumHandlers(HANDLERS)
            .setQueueSizePerHandler(QUEUED_PER_HANDLER)
            .build());
  }

  /** Where others reach it, also if it listens on every interface. */
  InetSocketAddress address() {
    return NetUtils.getConnectAddress(server);
  }

  void start() {
    server.start();
  }

  private static Visit currentVisit() throws AccessControlException {
    UserGroupInformation user = Server.getRemoteUser();
    if (user == null) {
      throw new AccessControlException("The connection names no user");
    }
    byte[] client = Server.getClientId();
    int call = Server.getCallId();
    boolean named = client.length > 0 && call >= 0;
    return new Visit(
        user,
        Server.getRemoteAddress(),
        named ? HexFormat.of().formatHex(client) + " " + call : null);
  }

  @Override
  public void close() {
    server.stop();
  }
}
