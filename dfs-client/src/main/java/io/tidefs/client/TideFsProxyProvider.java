package io.tidefs.client;

import io.tidefs.internal.client.hadoop.ClientProtocols;
import io.tidefs.internal.client.hadoop.ClientStatistics;
import io.tidefs.internal.client.rpc.Clusters;
import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.protocol.settings.Catalogue;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.net.URI;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.server.namenode.ha.AbstractNNFailoverProxyProvider;
import org.apache.hadoop.hdfs.server.namenode.ha.HAProxyFactory;
import org.apache.hadoop.security.UserGroupInformation;
import org.slf4j.LoggerFactory;

/**
 * Makes the stock HDFS client talk to TideFS. Name it in {@code
 * dfs.client.failover.proxy.provider.NAMESERVICE}. Any {@code tidefs.*} setting may be given for
 * one nameservice alone by adding {@code .NAMESERVICE} to its name.
 */
public final class TideFsProxyProvider<T> extends AbstractNNFailoverProxyProvider<T> {
  private static final Warnings WARNINGS =
      new Warnings(LoggerFactory.getLogger(TideFsProxyProvider.class)::warn, System::nanoTime);

  private final Class<T> protocol;
  private final ProxyInfo<T> proxy;

  /** Hadoop calls this, and its signature is Hadoop's. */
  public TideFsProxyProvider(
      Configuration conf, URI uri, Class<T> protocol, HAProxyFactory<T> unusedFactory)
      throws IOException {
    if (protocol != ClientProtocol.class) {
      throw new IOException("TideFS does not support " + protocol.getSimpleName());
    }
    // Not refused: a job's configuration is often shared with newer clients.
    Catalogue.unknownToClients(conf.getValByRegex("^" + Pattern.quote(Catalogue.PREFIX)).keySet())
        .forEach(WARNINGS::warn);
    String nameservice = uri.getHost();
    Settings settings =
        new Settings(name -> conf.getTrimmed(name + "." + nameservice, conf.getTrimmed(name)));
    ClientProtocol client =
        ClientProtocols.over(Clusters.connect(settings), UserGroupInformation.getCurrentUser());
    ClientStatistics.publish(Clusters.TRAFFIC);
    this.protocol = protocol;
    this.proxy = new ProxyInfo<>(protocol.cast(client), nameservice);
  }

  @Override
  public Class<T> getInterface() {
    return protocol;
  }

  @Override
  public ProxyInfo<T> getProxy() {
    return proxy;
  }

  @Override
  public boolean useLogicalURI() {
    return true;
  }

  @Override
  public void performFailover(T current) {
    // There is no standby: each call finds an instance by itself.
  }

  @Override
  public void close() {
    // The links belong to the JVM, and are shared with its other file systems.
  }
}
