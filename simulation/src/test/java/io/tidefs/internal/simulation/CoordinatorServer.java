package io.tidefs.internal.simulation;

import io.tidefs.internal.coherence.Coordinator;
import io.tidefs.internal.coherence.Member;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** ZooKeeper's part: a list from which a member is struck when it has been silent for a session. */
final class CoordinatorServer {
  private final World world;
  private final Machine machine;
  private final Duration session;
  private final Set<Stay> stays = new LinkedHashSet<>();

  CoordinatorServer(World world, Duration session) {
    this.world = world;
    this.machine = world.newMachine("coordinator");
    this.session = session;
  }

  Machine machine() {
    return machine;
  }

  Duration session() {
    return session;
  }

  /** The coordinator as one machine sees it, over the network. */
  Coordinator from(Machine client) {
    return new Coordinator() {
      @Override
      public Registration register(Member member) throws IOException {
        return ask(client, () -> new Stay(client, member).begin());
      }

      @Override
      public Set<Member> members() throws IOException {
        return ask(
            client,
            () ->
                stays.stream()
                    .map(stay -> stay.member)
                    .collect(Collectors.toCollection(LinkedHashSet::new)));
      }
    };
  }

  private <T> T ask(Machine client, Supplier<T> question) throws IOException {
    return client
        .await(send(client, question), session.toNanos() * 2 / 3)
        .orElseThrow(() -> new IOException("The coordinator is silent"));
  }

  private <T> CompletableFuture<T> send(Machine client, Supplier<T> question) {
    return world.network().request(client, machine, reply -> reply.accept(question.get()));
  }

  private final class Stay implements Coordinator.Registration {
    private final Machine client;
    private final Member member;
    private long renewals;

    Stay(Machine client, Member member) {
      this.client = client;
      this.member = member;
    }

    @Override
    public boolean renew() throws IOException {
      return ask(client, this::prolong);
    }

    @Override
    public Duration timeout() {
      return session;
    }

    @Override
    public void cancel() {
      client.await(send(client, () -> end("leaves")), session.toNanos());
    }

    private Stay begin() {
      world.trace(() -> client + " registers");
      stays.add(this);
      prolong();
      return this;
    }

    private boolean prolong() {
      long renewal = ++renewals;
      machine.post(
          session.toNanos(),
          () -> {
            if (renewals == renewal) {
              end("is struck off");
            }
          });
      return stays.contains(this);
    }

    private boolean end(String how) {
      boolean listed = stays.remove(this);
      if (listed) {
        world.trace(() -> client + " " + how);
      }
      return listed;
    }
  }
}
