package io.tidefs.internal.gateway.web;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.hadoop.hdfs.web.resources.Param;
import org.jspecify.annotations.Nullable;

/** A request's parameters, whose names may come in any case. Hadoop's classes parse the values. */
final class Query {
  private final Map<String, List<String>> values = new HashMap<>();

  Query(@Nullable String raw) {
    for (String pair : raw == null ? new String[0] : raw.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      values
          .computeIfAbsent(
              UrlText.decodeParameter(parts[0]).toLowerCase(Locale.ROOT), name -> new ArrayList<>())
          .add(parts.length == 2 ? UrlText.decodeParameter(parts[1]) : "");
    }
  }

  /** Its values, of which an empty one counts as none. */
  List<String> all(String name) {
    return values.getOrDefault(name, List.of()).stream().filter(text -> !text.isEmpty()).toList();
  }

  boolean has(String name) {
    return !all(name).isEmpty();
  }

  <P> P get(String name, String fallback, Function<String, P> parser) {
    try {
      return parser.apply(has(name) ? all(name).get(0) : fallback);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Invalid value for webhdfs parameter \"" + name + "\": " + e.getMessage(), e);
    }
  }

  /** Hadoop's numeric parameters take the word {@code null} too, which is no use here. */
  long number(String name, String fallback, Function<String, Param<Long, ?>> parser) {
    Long value = get(name, fallback, parser).getValue();
    if (value == null) {
      throw missing(name);
    }
    return value;
  }

  <P> P require(String name, Function<String, P> parser) {
    if (!has(name)) {
      throw missing(name);
    }
    return get(name, "", parser);
  }

  String require(String name) {
    return require(name, Function.identity());
  }

  private static IllegalArgumentException missing(String name) {
    return new IllegalArgumentException("The parameter " + name + " is missing or empty");
  }
}
