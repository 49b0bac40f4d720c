package io.tidefs.internal.bench.fork;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.util.Optional;
import org.HdrHistogram.Histogram;

/** What a forked JVM tells its parent: one line of its standard output, a kind and then JSON. */
enum Message {
  PROGRESS,
  ANSWER,
  FAILURE;

  static final Gson JSON =
      new GsonBuilder()
          .registerTypeHierarchyAdapter(Histogram.class, new HistogramAdapter())
          .create();

  String line(Object body) {
    return prefix() + JSON.toJson(body);
  }

  /** The JSON in the line, if the line is a message of this kind. */
  Optional<String> bodyOf(String line) {
    return line.startsWith(prefix())
        ? Optional.of(line.substring(prefix().length()))
        : Optional.empty();
  }

  private String prefix() {
    return name() + " ";
  }
}
