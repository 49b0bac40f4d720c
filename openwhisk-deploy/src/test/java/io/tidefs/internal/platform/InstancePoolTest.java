package io.tidefs.internal.platform;

import static io.tidefs.internal.platform.PlatformApi.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.platform.InstancePool.Arrival;
import io.tidefs.internal.platform.InstancePool.Slot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class InstancePoolTest {
  private static final Duration IDLE = Duration.ofNanos(100);

  private final List<Instance> removed = new ArrayList<>();
  private volatile long now;
  private final InstancePool pool = new InstancePool(1024, () -> now, removed::add);
  private long revisions;

  @Test
  void fillsTheSlotsOfAStartingInstanceBeforeItStartsAnother() throws Exception {
    Action action = action(128, 3, 9);
    List<Integer> coldStarts = new ArrayList<>();
    for (int call = 1; call <= 7; call++) {
      if (take(action).arrival() == Arrival.COLD) {
        coldStarts.add(call);
      }
    }
    assertThat(coldStarts).containsExactly(1, 4, 7);
  }

  @Test
  void givesSerialCallsToTheFirstFreeInstanceAndLetsTheOtherExpire() throws Exception {
    Action action = action(128, 1, 9);
    Slot first = take(action);
    Slot second = take(action);
    pool.release(first);
    pool.release(second);

    now = 99;
    assertThat(use(action)).isSameAs(first.instance());
    assertThat(use(action)).isSameAs(first.instance());
    pool.sweep(IDLE);
    assertThat(removed).isEmpty();

    now = 100;
    pool.sweep(IDLE);
    assertThat(removed).containsExactly(second.instance());
  }

  @Test
  void neverExpiresABusyInstance() throws Exception {
    take(action(128, 1, 1));
    now = 1000;
    pool.sweep(IDLE);
    assertThat(removed).isEmpty();
  }

  @Test
  void evictsTheLeastRecentlyUsedInstance() throws Exception {
    Action older = action(512, 1, 9);
    use(older);
    now = 1;
    Instance leastRecent = use(action(512, 1, 9));
    now = 2;
    use(older);

    take(action(512, 1, 9));

    assertThat(removed).containsExactly(leastRecent);
  }

  @Test
  void evictsNobodyIfThatWouldNotFreeEnough() throws Exception {
    take(action(768, 1, 9));
    use(action(256, 1, 9));
    assertThat(pool.acquire(action(512, 1, 9), Duration.ZERO)).isEmpty();
    assertThat(removed).isEmpty();
  }

  @Test
  void waitsForASlotAtTheLimitOfInstances() throws Exception {
    Action action = action(128, 1, 1);
    Slot only = take(action);
    FutureTask<Optional<Slot>> waiting =
        new FutureTask<>(() -> pool.acquire(action, PlatformApi.LONG));
    Thread waiter = new Thread(waiting);
    waiter.start();
    eventually(() -> waiter.getState() == Thread.State.TIMED_WAITING);

    pool.release(only);

    assertThat(waiting.get()).contains(new Slot(only.instance(), Arrival.IDLE));
  }

  @Test
  void removesARetiredInstanceOnceItsOtherActivationsEnd() throws Exception {
    Action action = action(128, 3, 9);
    Slot failing = take(action);
    Slot other = take(action);
    pool.retire(failing);
    pool.release(failing);
    assertThat(take(action).instance()).isNotSameAs(failing.instance());
    assertThat(removed).isEmpty();

    pool.release(other);

    assertThat(removed).containsExactly(failing.instance());
  }

  private Slot take(Action action) throws InterruptedException {
    return pool.acquire(action, Duration.ZERO).orElseThrow();
  }

  private Instance use(Action action) throws InterruptedException {
    Slot slot = take(action);
    pool.release(slot);
    return slot.instance();
  }

  private Action action(int memoryMb, int concurrency, int instances) {
    Limits limits = new Limits(60_000, memoryMb, 0, concurrency, instances);
    Exec exec = new Exec("echo", null, null);
    return new Action(
        "a", ++revisions, "0.0.1", false, 0, exec, limits, Bindings.NONE, Bindings.NONE);
  }
}
