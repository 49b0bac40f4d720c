package io.tidefs.internal.gateway.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** The escapes in a URL. Only in its query does a plus sign stand for a space. */
final class UrlText {
  private UrlText() {}

  static String encodePath(String path) {
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  static String decodePath(String raw) {
    return decodeParameter(raw.replace("+", "%2B"));
  }

  /** Refuses bytes that are not UTF-8. Replacing them would make different names the same. */
  static String decodeParameter(String raw) {
    String bytes = URLDecoder.decode(new String(raw.getBytes(UTF_8), ISO_8859_1), ISO_8859_1);
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))).toString();
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("The URL holds bytes that are not UTF-8: " + raw, e);
    }
  }
}
