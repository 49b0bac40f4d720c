package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Routing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** Picks one of a deployment's links for a call. */
final class LinkChoice {
  private static final int QUEUE_TOLERATED = 8;

  private LinkChoice() {}

  /**
   * The links that should get calls. An instance that the platform has stopped invoking is left
   * alone while there are others, so that it is idle by the time it is paused or removed.
   */
  static List<InstanceLink> usable(List<InstanceLink> open, long now) {
    if (open.size() <= 1) {
      return open;
    }
    List<InstanceLink> prompt = those(open, link -> !link.isLagging());
    List<InstanceLink> candidates = prompt.isEmpty() ? open : prompt;
    List<InstanceLink> wanted = those(candidates, link -> link.wantedFor(now) > 0);
    return wanted.isEmpty()
        ? List.of(
            Collections.max(candidates, Comparator.comparingLong(link -> link.wantedFor(now))))
        : wanted;
  }

  /**
   * Leaves out all but the oldest of the instances that share a machine with no core to spare. The
   * others could only take its time, to compile their code and to run smaller batches.
   */
  static List<InstanceLink> oneToEachCrowdedMachine(List<InstanceLink> oldestFirst) {
    Set<Integer> machines = new HashSet<>();
    return those(
        oldestFirst,
        link -> {
          int machine = link.crowdedMachine();
          return machine == 0 || machines.add(machine);
        });
  }

  /**
   * The instance that all clients pick for the directory. Its writes then meet in one batch and not
   * at the store's locks, its reads find what those have cached, and no other cache needs it.
   */
  static InstanceLink home(List<InstanceLink> usable, FsPath directory) {
    return Collections.max(
        usable, Comparator.comparingLong(link -> Routing.affinity(directory, link.instance())));
  }

  /** The same, unless it is far busier than another. So reads of one hot directory spread too. */
  static InstanceLink homeOrIdler(
      List<InstanceLink> usable, FsPath directory, RandomGenerator random) {
    InstanceLink home = home(usable, directory);
    InstanceLink other = any(usable, random);
    return home.callsInFlight() > 2 * other.callsInFlight() + QUEUE_TOLERATED ? other : home;
  }

  static InstanceLink any(List<InstanceLink> usable, RandomGenerator random) {
    return usable.get(random.nextInt(usable.size()));
  }

  private static List<InstanceLink> those(List<InstanceLink> links, Predicate<InstanceLink> test) {
    List<InstanceLink> passed = new ArrayList<>(links.size());
    for (InstanceLink link : links) {
      if (test.test(link)) {
        passed.add(link);
      }
    }
    return passed;
  }
}
