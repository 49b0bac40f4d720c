package io.tidefs.internal.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Name;
import org.apache.hadoop.HadoopIllegalArgumentException;

/** A client can call itself anything, and Hadoop's group mapping keeps that name and logs it. */
final class UserNames {
  private UserNames() {}

  static void check(String name) {
    if (name.getBytes(UTF_8).length > Name.MAX_BYTES
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new HadoopIllegalArgumentException(
          "A user's name may have " + Name.MAX_BYTES + " bytes, and no control characters");
    }
  }
}
