package io.tidefs.internal.simulation;

import io.tidefs.internal.coherence.Invalidation;
import io.tidefs.internal.coherence.Member;
import io.tidefs.internal.coherence.Territory;
import io.tidefs.internal.namenode.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Invalidations between instances, and their acknowledgements. */
final class Post {
  private record Mailbox(Machine machine, Consumer<List<Invalidation>> apply) {}

  private final World world;
  private final Map<String, Mailbox> mailboxes = new HashMap<>();

  Post(World world) {
    this.world = world;
  }

  Node.Peers peersOf(Machine machine, Territory territory) {
    return apply -> {
      Member self = new Member(machine.toString(), territory, machine.toString(), 1);
      mailboxes.put(self.instance(), new Mailbox(machine, apply));
      return new Node.Peering(
          self, (member, notice) -> send(machine, mailboxes.get(member.instance()), notice));
    };
  }

  private CompletableFuture<Boolean> send(Machine from, Mailbox to, List<Invalidation> notice) {
    Runnable apply =
        () -> {
          world.trace(() -> to.machine + " hears from " + from + " of " + notice);
          to.apply.accept(notice);
        };
    CompletableFuture<Boolean> ack =
        world
            .network()
            .request(
                from,
                to.machine,
                reply -> {
                  apply.run();
                  reply.accept(true);
                });
    if (world.weather().duplicates()) {
      to.machine.post(world.weather().between(Weather.MILLI, Weather.SECOND), apply);
    }
    // A link that has had no answer breaks sooner or later.
    from.post(
        world.weather().between(10 * Weather.MILLI, 3 * Weather.SECOND), () -> ack.complete(false));
    return ack;
  }
}
