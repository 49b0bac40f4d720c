package io.tidefs.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Makes and checks random secrets. */
public final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final String HMAC = "HmacSHA256";

  private Secrets() {}

  /** 128 random bits, in hexadecimal. */
  public static String generate() {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** A secret for one purpose alone, from which the original cannot be worked out. */
  public static String derive(String secret, String purpose) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      // A key must not be empty.
      mac.init(new SecretKeySpec(("tidefs:" + secret).getBytes(UTF_8), HMAC));
      return HexFormat.of().formatHex(mac.doFinal(purpose.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java platform has " + HMAC, e);
    }
  }

  /** Compares in a time that does not tell how much of a guess was right. */
  public static boolean matches(String expected, String offered) {
    return MessageDigest.isEqual(offered.getBytes(UTF_8), expected.getBytes(UTF_8));
  }
}
