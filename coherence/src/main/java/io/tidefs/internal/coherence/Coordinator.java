package io.tidefs.internal.coherence;

import java.io.IOException;
import java.time.Duration;
import java.util.Set;

/** The list of members, kept by a service that strikes off those that fall silent. */
public interface Coordinator {
  /**
   * Adds a member. Every call of {@link #members} that starts later includes it until it is gone.
   */
  Registration register(Member member) throws IOException;

  /** The members as of some moment during this call. */
  Set<Member> members() throws IOException;

  /** One stay on the list. */
  interface Registration {
    /**
     * Shows a sign of life.
     *
     * @return true if the member will stay listed for {@link #timeout} from the start of this call;
     *     false if this stay is over
     * @throws IOException if it is not known
     */
    boolean renew() throws IOException;

    Duration timeout();

    /** Leaves the list at once if the service can be reached, and after the timeout if not. */
    void cancel();
  }
}
