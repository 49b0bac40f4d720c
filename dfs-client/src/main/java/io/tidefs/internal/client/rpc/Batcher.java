package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Call;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Decides when calls leave, so that those of many threads share a frame and its system calls.
 *
 * <p>A call is held while others are sure to follow soon: while the instance has yet to react to
 * the last frame, as in Nagle's algorithm, and while answered callers are still waiting for a core.
 * Whichever thread ends that sends what was held. So a lone caller never waits, and there is no
 * timer and no sending thread.
 */
final class Batcher {
  // Enough to pay for a frame. Beyond it, the instances had better work while the callers do.
  private static final int MAX_HELD = 48;
  private static final int MAX_YIELDS = 8;

  private final AtomicInteger waking = new AtomicInteger();
  private final AtomicInteger held = new AtomicInteger();
  private final Set<Outlet> holding = ConcurrentHashMap.newKeySet();

  /** A caller is about to be woken. It must then call {@link #awake}. */
  void waking() {
    waking.incrementAndGet();
  }

  void awake() {
    if (waking.decrementAndGet() == 0) {
      release(false);
    }
  }

  /**
   * Gives this core to the answered callers, for as long as there are any. By the time they have
   * run the reply is often there, which spares this thread a sleep and the link's a wake-up.
   */
  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on what the scheduler makes of it.
  void yieldUntil(Future<?> reply) {
    for (int i = 0; i < MAX_YIELDS && waking.get() > 0 && !reply.isDone(); i++) {
      Thread.yield();
    }
  }

  @SuppressWarnings("ModifyCollectionInEnhancedForLoop") // The set is concurrent.
  private void release(boolean all) {
    for (Outlet outlet : holding) {
      if ((all || !outlet.unheeded) && holding.remove(outlet)) {
        outlet.flush();
      }
    }
  }

  /** The calls that are bound for one link. */
  final class Outlet {
    private final Link<Call> link;
    private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
    private volatile boolean unheeded;

    Outlet(Link<Call> link) {
      this.link = link;
    }

    void send(Call call) {
      calls.add(call);
      holding.add(this);
      boolean full = held.incrementAndGet() >= MAX_HELD;
      if (full || waking.get() == 0) {
        release(full);
      }
    }

    /**
     * The instance has sent something, as it does at once for every call, or the link has closed.
     */
    void heeded() {
      unheeded = false;
      if (waking.get() == 0) {
        release(false);
      }
    }

    private void flush() {
      for (Call call = calls.poll(); call != null; call = calls.poll()) {
        held.decrementAndGet();
        // Set before the call can leave, so that the reaction to it comes afterwards.
        unheeded = true;
        link.enqueue(call);
      }
      link.flush();
    }
  }
}
