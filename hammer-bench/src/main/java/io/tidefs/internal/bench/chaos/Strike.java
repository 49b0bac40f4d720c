package io.tidefs.internal.bench.chaos;

import io.tidefs.internal.bench.BenchFailure;
import io.tidefs.internal.bench.chaos.ClusterUnderTest.Instance;
import io.tidefs.internal.bench.chaos.ClusterUnderTest.Remote;
import io.tidefs.internal.bench.chaos.ClusterUnderTest.Service;
import io.tidefs.internal.bench.chaos.ClusterUnderTest.Victim;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One way of harming a cluster. */
interface Strike {
  /** The freezes lie below, around and far beyond a ZooKeeper session of 4 s. */
  static List<Strike> all(@Nullable String storeCommand) {
    return List.of(
        new KillInstance(),
        new Freeze(1, 3),
        new Freeze(3, 7),
        new Freeze(12, 20),
        storeCommand == null
            ? new KillService(StrikeKind.STORE, Service.STORE)
            : new StoreCommand(storeCommand),
        new KillService(StrikeKind.SHIM, Service.SHIM),
        new KillService(StrikeKind.ZOOKEEPER, Service.ZOOKEEPER),
        new KillService(StrikeKind.PLATFORM, Service.PLATFORM),
        new Cut(Remote.CLIENTS, "client links"),
        new Cut(Remote.STORE, "store connections"),
        new Cut(Remote.ZOOKEEPER, "zookeeper connections"),
        new Cut(Remote.PEERS, "peer links"));
  }

  /** What a strike is made in. It notes what it does just before doing it. */
  record Scene(ClusterUnderTest cluster, RandomGenerator random, Consumer<String> notes) {
    /** One that has callers, if any has: striking another would show little. */
    Optional<Instance> pickInstance() throws IOException {
      List<Instance> all = cluster.instances();
      List<Instance> linked = new ArrayList<>();
      for (Instance instance : all) {
        if (instance.linkedClients() > 0) {
          linked.add(instance);
        }
      }
      List<Instance> choice = linked.isEmpty() ? all : linked;
      int draw = random.nextInt(Integer.MAX_VALUE);
      return choice.isEmpty() ? Optional.empty() : Optional.of(choice.get(draw % choice.size()));
    }
  }

  StrikeKind kind();

  String name();

  /** Why this cluster cannot be struck this way, if it cannot. */
  default Optional<String> obstacle(ClusterUnderTest cluster) throws IOException {
    return Optional.empty();
  }

  /** Returns when the harm is over, and says whether there was anything to hit. */
  boolean land(Scene scene) throws IOException, InterruptedException;

  record KillInstance() implements Strike {
    @Override
    public StrikeKind kind() {
      return StrikeKind.INSTANCES;
    }

    @Override
    public String name() {
      return "kill an instance";
    }

    @Override
    public boolean land(Scene scene) throws IOException {
      Optional<Instance> victim = scene.pickInstance();
      victim.ifPresent(instance -> scene.notes().accept("killing " + instance));
      return victim.isPresent() && victim.get().kill();
    }
  }

  record Freeze(int leastSeconds, int mostSeconds) implements Strike {
    @Override
    public StrikeKind kind() {
      return StrikeKind.INSTANCES;
    }

    @Override
    public String name() {
      return "freeze an instance for " + leastSeconds + " to " + mostSeconds + " s";
    }

    @Override
    public boolean land(Scene scene) throws IOException, InterruptedException {
      int millis = scene.random().nextInt(leastSeconds * 1000, mostSeconds * 1000);
      Optional<Instance> victim = scene.pickInstance();
      victim.ifPresent(it -> scene.notes().accept("freezing " + it + " for " + millis + " ms"));
      return victim.isPresent() && victim.get().freeze(Duration.ofMillis(millis));
    }
  }

  record KillService(StrikeKind kind, Service service) implements Strike {
    private static final long POLL_MILLIS = 100;

    @Override
    public String name() {
      return "kill the " + kind;
    }

    @Override
    public Optional<String> obstacle(ClusterUnderTest cluster) throws IOException {
      return cluster.find(service).isPresent()
          ? Optional.empty()
          : Optional.of("the cluster runs none of its own");
    }

    @Override
    public boolean land(Scene scene) throws IOException, InterruptedException {
      Optional<Victim> victim = scene.cluster().find(service);
      victim.ifPresent(process -> scene.notes().accept("killing " + process));
      if (victim.isEmpty() || !victim.get().kill()) {
        return false;
      }
      Deadline deadline = Deadline.after(Deadline.RECOVERY);
      while (victim.get().isAlive() || scene.cluster().find(service).isEmpty()) {
        if (deadline.hasPassed()) {
          throw new BenchFailure("the " + kind + " was not started again");
        }
        Thread.sleep(POLL_MILLIS);
      }
      return true;
    }
  }

  /** Cuts again and again, to catch replies under way and connections that are being mended. */
  record Cut(Remote remote, String connections) implements Strike {
    private static final int TIMES = 8;
    private static final long PAUSE_MILLIS = 250;

    @Override
    public StrikeKind kind() {
      return StrikeKind.CONNECTIONS;
    }

    @Override
    public String name() {
      return "cut " + connections;
    }

    @Override
    public Optional<String> obstacle(ClusterUnderTest cluster) throws IOException {
      return cluster.obstacleToCutting(remote);
    }

    @Override
    public boolean land(Scene scene) throws IOException, InterruptedException {
      scene.notes().accept("cutting the " + connections + " of every instance");
      int cut = 0;
      for (int i = 0; i < TIMES; i++) {
        for (Instance instance : scene.cluster().instances()) {
          cut += instance.cut(remote);
        }
        Thread.sleep(PAUSE_MILLIS);
      }
      scene.notes().accept("cut " + cut + " connections");
      return cut > 0;
    }
  }
}
