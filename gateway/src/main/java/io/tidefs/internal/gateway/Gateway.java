package io.tidefs.internal.gateway;

import io.tidefs.internal.client.hadoop.ClientProtocols;
import io.tidefs.internal.client.rpc.Cluster;
import io.tidefs.internal.client.rpc.Clusters;
import io.tidefs.internal.gateway.web.WebHdfs;
import io.tidefs.internal.gateway.web.WebServer;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.SecurityUtil;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.security.UserGroupInformation.AuthenticationMethod;
import org.apache.hadoop.security.authorize.ProxyUsers;

/** Stands where clients expect a NameNode, and passes their calls on. */
public final class Gateway implements AutoCloseable {
  private final RpcServer rpc;
  private final WebServer web;

  private Gateway(RpcServer rpc, WebServer web) {
    this.rpc = rpc;
    this.web = web;
  }

  /** Calls no instance until a client calls. Hadoop keeps its rules for users per JVM. */
  public static Gateway start(Configuration conf) throws IOException {
    if (SecurityUtil.getAuthenticationMethod(conf) != AuthenticationMethod.SIMPLE) {
      // WebHDFS would go on believing every client, behind an RPC port that looks guarded.
      throw new IOException("TideFS supports only hadoop.security.authentication=simple");
    }
    Settings settings = new Settings(conf::getTrimmed);
    InetSocketAddress rpcAddress = settings.get(Settings.GATEWAY_RPC_ADDRESS);
    InetSocketAddress httpAddress = settings.get(Settings.GATEWAY_HTTP_ADDRESS);
    UserGroupInformation.setConfiguration(conf);
    ProxyUsers.refreshSuperUserGroupsConfiguration(conf);

    Cluster cluster = Clusters.connect(settings);
    Visits visits = new Visits((user, relay) -> ClientProtocols.relayed(cluster, user, relay));
    RpcServer rpc = RpcServer.bind(rpcAddress, conf, visits);
    try {
      WebHdfs webHdfs =
          new WebHdfs(
              conf,
              rpc.address(),
              () -> ClientProtocols.liveDatanodes(cluster),
              (user, address) -> visits.protocol(() -> Visit.byWebHdfs(user, address)));
      WebServer web = WebServer.start(httpAddress, webHdfs);
      rpc.start();
      return new Gateway(rpc, web);
    } catch (IOException | RuntimeException e) {
      rpc.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    rpc.close();
    web.close();
  }
}
