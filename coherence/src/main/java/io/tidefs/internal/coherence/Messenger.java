package io.tidefs.internal.coherence;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Carries invalidations to other members. */
public interface Messenger {
  /**
   * Sends without blocking.
   *
   * @return true once the member has applied them; false if they may have been lost; possibly never
   *     anything, if the member is frozen
   */
  CompletableFuture<Boolean> send(Member member, List<Invalidation> invalidations);
}
