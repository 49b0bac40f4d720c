package io.tidefs.internal.platform;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which instance takes an activation, and when instances come and go, by the rules of
 * OpenWhisk's container pool. It only keeps the books: its callers start and stop the processes.
 */
final class InstancePool {
  private static final Logger LOG = LoggerFactory.getLogger(InstancePool.class);

  private final int memoryMb;
  private final LongSupplier nanoClock;
  private final Consumer<Instance> onRemoval;
  private final Map<Instance, Usage> instances = new LinkedHashMap<>();

  /** What an activation found when it took its slot. */
  enum Arrival {
    /** Nothing: it has to start the instance. */
    COLD,
    IDLE,
    /** An instance that is starting or at work. */
    BUSY
  }

  /** A place on an instance, which must be given back with {@link #release}. */
  record Slot(Instance instance, Arrival arrival) {}

  private static final class Usage {
    int inFlight;
    long lastUsed;
    boolean retired;
  }

  InstancePool(int memoryMb, LongSupplier nanoClock, Consumer<Instance> onRemoval) {
    this.memoryMb = memoryMb;
    this.nanoClock = nanoClock;
    this.onRemoval = onRemoval;
  }

  /** A slot for the action, or nothing if none came free in time. */
  synchronized Optional<Slot> acquire(Action action, Duration wait) throws InterruptedException {
    long deadline = nanoClock.getAsLong() + wait.toNanos();
    while (true) {
      Slot slot = tryAcquire(action);
      long left = deadline - nanoClock.getAsLong();
      if (slot != null || left <= 0) {
        return Optional.ofNullable(slot);
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  private @Nullable Slot tryAcquire(Action action) {
    int siblings = 0;
    for (var entry : instances.entrySet()) {
      Instance instance = entry.getKey();
      Usage usage = entry.getValue();
      if (instance.action().revision() != action.revision() || instance.hasDied()) {
        continue;
      }
      if (!usage.retired && usage.inFlight < action.limits().concurrency()) {
        return new Slot(instance, usage.inFlight++ == 0 ? Arrival.IDLE : Arrival.BUSY);
      }
      siblings++;
    }
    if (siblings >= action.limits().instances() || !makeRoom(action.limits().memoryMb())) {
      return null;
    }
    Instance instance = new Instance(action);
    Usage usage = new Usage();
    usage.inFlight = 1;
    instances.put(instance, usage);
    return new Slot(instance, Arrival.COLD);
  }

  // Evicts idle instances, the least recently used first, and only if that frees enough.
  private boolean makeRoom(int neededMb) {
    removeDead();
    int freeMb = memoryMb - instances.keySet().stream().mapToInt(InstancePool::memoryOf).sum();
    List<Instance> victims = new ArrayList<>();
    for (var idle : idleOldestFirst()) {
      if (freeMb < neededMb) {
        victims.add(idle.getKey());
        freeMb += memoryOf(idle.getKey());
      }
    }
    if (freeMb < neededMb) {
      return false;
    }
    victims.forEach(victim -> remove(victim, "its memory is needed"));
    return true;
  }

  synchronized void release(Slot slot) {
    Usage usage = instances.get(slot.instance());
    if (usage == null) {
      return;
    }
    usage.lastUsed = nanoClock.getAsLong();
    if (--usage.inFlight == 0 && usage.retired) {
      remove(slot.instance(), "an activation failed");
    }
    notifyAll();
  }

  /** Gives the instance no more work, and removes it when its last slot is released. */
  synchronized void retire(Slot slot) {
    Usage usage = instances.get(slot.instance());
    if (usage != null) {
      usage.retired = true;
    }
  }

  /** Removes the instance now, whatever it is doing. */
  synchronized void remove(Instance instance, String reason) {
    if (instances.remove(instance) != null) {
      LOG.info("Removing {}: {}", instance, reason);
      onRemoval.accept(instance);
      notifyAll();
    }
  }

  /** Removes the instances that have died, or have had no activation for this long. */
  synchronized void sweep(Duration idle) {
    removeDead();
    for (var entry : idleOldestFirst()) {
      if (nanoClock.getAsLong() - entry.getValue().lastUsed >= idle.toNanos()) {
        remove(entry.getKey(), "it is idle");
      }
    }
  }

  private void removeDead() {
    for (Instance dead : instances.keySet().stream().filter(Instance::hasDied).toList()) {
      remove(dead, "its process has ended");
    }
  }

  private List<Map.Entry<Instance, Usage>> idleOldestFirst() {
    long now = nanoClock.getAsLong();
    return instances.entrySet().stream()
        .filter(entry -> entry.getValue().inFlight == 0)
        .map(entry -> Map.entry(entry.getKey(), entry.getValue()))
        .sorted(Comparator.comparingLong(entry -> entry.getValue().lastUsed - now))
        .toList();
  }

  private static int memoryOf(Instance instance) {
    return instance.action().limits().memoryMb();
  }
}
