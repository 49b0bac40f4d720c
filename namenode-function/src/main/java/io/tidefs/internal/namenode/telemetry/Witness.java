package io.tidefs.internal.namenode.telemetry;

import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.store.row.Access;
import org.jspecify.annotations.Nullable;

/** Hears of each reply just before it is sent. It must be quick, and safe for many threads. */
@FunctionalInterface
public interface Witness {
  /**
   * Takes note of one.
   *
   * @param nanos the time since the call arrived
   * @param subject the permissions of the inode that a mutation was about, as it left them
   */
  void answered(Call call, Reply reply, boolean cached, long nanos, @Nullable Access subject);
}
