package io.tidefs.internal.coherence;

import java.net.InetSocketAddress;
import java.util.Collection;
import org.apache.zookeeper.client.ConnectStringParser;
import org.apache.zookeeper.client.HostProvider;
import org.apache.zookeeper.client.StaticHostProvider;

/**
 * ZooKeeper's list of servers, without its pause of a second before it tries one again. That would
 * use up much of a short session, and the client pauses at random before each attempt anyway.
 */
final class PromptHosts implements HostProvider {
  private final HostProvider hosts;

  PromptHosts(String connectString) {
    hosts = new StaticHostProvider(new ConnectStringParser(connectString).getServerAddresses());
  }

  @Override
  public InetSocketAddress next(long spinDelay) {
    return hosts.next(0);
  }

  @Override
  public int size() {
    return hosts.size();
  }

  @Override
  public void onConnected() {
    hosts.onConnected();
  }

  @Override
  public boolean updateServerList(
      Collection<InetSocketAddress> servers, InetSocketAddress current) {
    return hosts.updateServerList(servers, current);
  }
}
