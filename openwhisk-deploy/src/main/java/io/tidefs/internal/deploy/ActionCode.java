package io.tidefs.internal.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;

/**
 * The function's jar, for a Java runtime to load.
 *
 * @param kind that runtime's, or {@code blackbox} if the plan's image is the runtime
 */
public record ActionCode(String kind, String base64, String sha256) {
  /** No OpenWhisk can be set to take more, and it counts the encoded form. */
  static final int MAX_BASE64_BYTES = 48 << 20;

  public static ActionCode read(String kind, Path jar) throws IOException {
    if (Files.size(jar) > MAX_BASE64_BYTES / 4 * 3) {
      throw new IOException(jar + " is larger than OpenWhisk allows an action's code to be");
    }
    byte[] bytes = Files.readAllBytes(jar);
    try {
      return new ActionCode(
          kind,
          Base64.getEncoder().encodeToString(bytes),
          HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JDK has SHA-256", e);
    }
  }

  @Override
  public String toString() {
    return "the jar " + sha256.substring(0, 12);
  }
}
