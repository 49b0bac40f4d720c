package io.tidefs.internal.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.IOException;
import java.io.StringReader;

/** Reads JSON from outside: strictly, and in bounded memory and stack. */
public final class JsonText {
  public static final int MAX_DEPTH = 64;

  /** Two bytes of text can become a hundred of objects, so a limit on bytes is not enough. */
  public static final int MAX_VALUES = 10_000;

  public static final String LIMITS =
      "at most " + MAX_VALUES + " values in " + MAX_DEPTH + " levels";

  private JsonText() {}

  /** The document, or JSON's null if the bytes are not exactly one within the limits. */
  public static JsonElement parse(byte[] bytes) {
    JsonReader reader = new CountingReader(new String(bytes, UTF_8));
    reader.setStrictness(Strictness.STRICT);
    reader.setNestingLimit(MAX_DEPTH);
    try {
      JsonElement document = JsonParser.parseReader(reader);
      return reader.peek() == JsonToken.END_DOCUMENT ? document : JsonNull.INSTANCE;
    } catch (JsonParseException | IOException e) {
      return JsonNull.INSTANCE;
    }
  }

  private static final class CountingReader extends JsonReader {
    private int values;

    CountingReader(String text) {
      super(new StringReader(text));
    }

    /** The parser asks this once before each element of an array or an object. */
    @Override
    public boolean hasNext() throws IOException {
      boolean more = super.hasNext();
      if (more && ++values > MAX_VALUES) {
        throw new MalformedJsonException("More than " + MAX_VALUES + " values");
      }
      return more;
    }
  }
}
