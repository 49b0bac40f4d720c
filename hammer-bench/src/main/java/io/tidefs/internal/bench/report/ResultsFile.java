package io.tidefs.internal.bench.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.tidefs.internal.bench.BenchFailure;
import java.io.IOException;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.RecordComponent;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Results as JSON on disk. */
public final class ResultsFile {
  private static final Gson JSON = new GsonBuilder().setPrettyPrinting().create();
  private static final int MAX_MEGABYTES = 256;

  private ResultsFile() {}

  public static void write(Path file, Results results) throws IOException {
    Files.writeString(file, JSON.toJson(results) + "\n");
  }

  /** Throws a {@link BenchFailure} that names the first fault, unless the file holds results. */
  public static Results read(Path file) throws IOException {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new BenchFailure("cannot read " + file);
    }
    if (Files.size(file) >> 20 >= MAX_MEGABYTES) {
      throw new BenchFailure(file + " is larger than " + MAX_MEGABYTES + " MB");
    }
    JsonElement json;
    try {
      json = JsonParser.parseString(Files.readString(file));
    } catch (JsonParseException | CharacterCodingException e) {
      throw new BenchFailure(file + " is not JSON", e);
    }
    try {
      checkRecord(json, Results.class, "$");
      return JSON.fromJson(json, Results.class);
    } catch (JsonParseException e) {
      throw new BenchFailure(file + " is not what `bench --json` writes: " + e.getMessage(), e);
    }
  }

  /** Gson alone would take a missing field for null or 0. */
  private static void checkRecord(JsonElement json, Class<?> type, String place) {
    require(json.isJsonObject(), place, "an object");
    for (RecordComponent field : type.getRecordComponents()) {
      JsonElement value = json.getAsJsonObject().get(field.getName());
      String inner = place + "." + field.getName();
      if (value != null && !value.isJsonNull()) {
        check(value, field.getAnnotatedType(), inner);
      } else if (!field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
        throw new JsonParseException(inner + " is missing");
      }
    }
  }

  private static void check(JsonElement json, AnnotatedType type, String place) {
    if (type instanceof AnnotatedParameterizedType list) {
      require(json.isJsonArray(), place, "a list");
      for (int i = 0; i < json.getAsJsonArray().size(); i++) {
        check(
            json.getAsJsonArray().get(i),
            list.getAnnotatedActualTypeArguments()[0],
            place + "[" + i + "]");
      }
    } else if (type.getType() instanceof Class<?> record && record.isRecord()) {
      checkRecord(json, record, place);
    } else if (type.getType() == String.class) {
      require(json instanceof JsonPrimitive value && value.isString(), place, "text");
    } else if (type.getType() == boolean.class) {
      require(json instanceof JsonPrimitive value && value.isBoolean(), place, "true or false");
    } else {
      require(
          json instanceof JsonPrimitive value
              && value.isNumber()
              && Double.isFinite(value.getAsDouble()),
          place,
          "a number");
    }
  }

  private static void require(boolean condition, String place, String expected) {
    if (!condition) {
      throw new JsonParseException(place + " is not " + expected);
    }
  }
}
