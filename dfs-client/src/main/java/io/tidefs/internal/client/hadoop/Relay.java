package io.tidefs.internal.client.hadoop;

import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Origin;
import io.tidefs.internal.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/** What a gateway knows of the client that the calling thread is working for. */
public interface Relay {
  String clientAddress();

  Caller.Relayed arrival();

  /** Is asked once for each mutation. Null if the client's retries cannot be recognized. */
  @Nullable Origin originOf(Request<?> mutation);
}
