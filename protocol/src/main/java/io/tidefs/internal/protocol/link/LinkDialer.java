package io.tidefs.internal.protocol.link;

import com.esotericsoftware.kryonet.Client;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.wire.Codec;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens links, each with a daemon thread of its own. */
public final class LinkDialer {
  private static final Logger LOG = LoggerFactory.getLogger(LinkDialer.class);
  private static final ThreadFactory THREADS = Threads.named("link");
  private static final int CONNECT_MILLIS = 5_000;
  private static final int TURN_MILLIS = 250;

  private LinkDialer() {}

  /** Blocks until the link is connected. If the other side then refuses the hello, it closes. */
  public static <I, O> Link<O> dial(
      InetSocketAddress address,
      Hello hello,
      Codec<I> incoming,
      Codec<O> outgoing,
      Function<Link<O>, Link.Receiver<I>> receiver)
      throws IOException {
    if (address.isUnresolved()) {
      throw new UnknownHostException(address.getHostString());
    }
    Client client =
        new Client(
            FrameSerialization.WRITE_BUFFER_BYTES,
            FrameSerialization.READ_BUFFER_BYTES,
            new FrameSerialization());
    PackedLink<I, O> link = new PackedLink<>(client, incoming, outgoing);
    AtomicBoolean dialling = new AtomicBoolean(true);
    THREADS.newThread(() -> serve(client, link, dialling)).start();
    try {
      client.connect(CONNECT_MILLIS, address.getAddress(), address.getPort());
      link.sayHello(hello, receiver.apply(link));
      return link;
    } finally {
      dialling.set(false);
    }
  }

  private static void serve(Client client, Link<?> link, AtomicBoolean dialling) {
    // The loop outlasts the dialling even after an error, so that the receiver hears of the close.
    while (dialling.get() || client.isConnected()) {
      try {
        client.update(TURN_MILLIS);
      } catch (IOException | RuntimeException e) {
        LOG.debug("A link has ended", e);
        client.close();
      }
    }
    link.close();
    try {
      client.dispose();
    } catch (IOException e) {
      LOG.debug("A link did not close cleanly", e);
    }
  }
}
