package io.tidefs.internal.gateway;

import io.tidefs.internal.protocol.link.Link;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeys;
import org.apache.hadoop.hdfs.HDFSPolicyProvider;
import org.apache.hadoop.hdfs.protocol.proto.ClientNamenodeProtocolProtos.ClientNamenodeProtocol;
import org.apache.hadoop.hdfs.protocolPB.ClientNamenodeProtocolPB;
import org.apache.hadoop.hdfs.protocolPB.ClientNamenodeProtocolServerSideTranslatorPB;
import org.apache.hadoop.ipc.ProtobufRpcEngine2;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.tools.proto.GetUserMappingsProtocolProtos.GetUserMappingsProtocolService;
import org.apache.hadoop.tools.protocolPB.GetUserMappingsProtocolPB;
import org.apache.hadoop.tools.protocolPB.GetUserMappingsProtocolServerSideTranslatorPB;

/** Hadoop's RPC server, which names the user and checks a proxy user before a call gets here. */
final class RpcServer implements AutoCloseable {
  // A handler only waits for an instance. This many can fill one of its batches.
  private static final int HANDLERS = 64;
  private static final int QUEUED_PER_HANDLER = 4;
  // An instance would close the link that all clients share. The rest is for the user's groups.
  static final int MAX_CALL_BYTES = Link.MAX_CALL_BYTES - 64 * 1024;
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
    RPC.setProtocolEngine(conf, GetUserMappingsProtocolPB.class, ProtobufRpcEngine2.class);
    RPC.Server server =
        new RPC.Builder(conf)
            .setProtocol(ClientNamenodeProtocolPB.class)
            .setInstance(
                ClientNamenodeProtocol.newReflectiveBlockingService(
                    new ClientNamenodeProtocolServerSideTranslatorPB(
                        visits.protocol(new RpcVisits()))))
            .setBindAddress(address.getHostString())
            .setPort(address.getPort())
            .setNumHandlers(HANDLERS)
            .setQueueSizePerHandler(QUEUED_PER_HANDLER)
            .build();
    server.addProtocol(
        RPC.RpcKind.RPC_PROTOCOL_BUFFER,
        GetUserMappingsProtocolPB.class,
        GetUserMappingsProtocolService.newReflectiveBlockingService(
            new GetUserMappingsProtocolServerSideTranslatorPB(RpcServer::groupsOf)));
    if (conf.getBoolean(CommonConfigurationKeys.HADOOP_SECURITY_AUTHORIZATION, false)) {
      server.refreshServiceAcl(conf, new HDFSPolicyProvider());
    }
    return new RpcServer(server);
  }

  /** Where others reach it, also if it listens on every interface. */
  InetSocketAddress address() {
    return NetUtils.getConnectAddress(server);
  }

  void start() {
    server.start();
  }

  private static String[] groupsOf(String user) {
    UserNames.check(user);
    return UserGroupInformation.createRemoteUser(user).getGroupNames();
  }

  @Override
  public void close() {
    server.stop();
  }
}
