package io.tidefs.internal.simulation;

import io.tidefs.internal.client.rpc.Cluster;
import io.tidefs.internal.client.rpc.Traffic;
import io.tidefs.internal.client.rpc.Tuning;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** A real {@link Cluster} on a simulated machine. */
final class Client {
  static final String USER = "root";

  private static final Caller CALLER = new Caller(USER, List.of());

  private final World world;
  private final Machine machine;
  private final boolean reachable;
  private final Cluster cluster;
  private int wires;

  /** One that instances cannot reach makes all of its calls by HTTP. */
  Client(World world, String name, Platform platform, Tuning tuning, boolean reachable) {
    this.world = world;
    this.machine = world.newMachine(name);
    this.reachable = reachable;
    RandomGenerator random = world.weather().random();
    this.cluster =
        new Cluster(
            platform.invokerFor(this),
            tuning,
            name,
            new Cluster.Surroundings(random, random, machine, new Traffic()));
  }

  Machine machine() {
    return machine;
  }

  boolean isReachable() {
    return reachable;
  }

  Reply call(Request<?> request) throws InterruptedException {
    return cluster.call(CALLER, request);
  }

  /** Takes a link from an instance. */
  void link(
      Machine instance,
      int deployment,
      long id,
      Function<Link<Answer>, Link.Receiver<Call>> receiver) {
    new Wire(world, wires++, machine, instance)
        .dial(receiver, link -> cluster.accept(deployment, id, link));
  }
}
