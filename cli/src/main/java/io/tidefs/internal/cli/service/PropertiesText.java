package io.tidefs.internal.cli.service;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Java's properties format, written so that equal maps give equal text. */
public final class PropertiesText {
  private PropertiesText() {}

  public static String of(Map<String, String> values) throws IOException {
    Properties properties = new Properties();
    properties.putAll(values);
    // This form escapes all but ASCII, which ZooKeeper would take for Latin-1.
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    properties.store(text, null);
    return text.toString(StandardCharsets.US_ASCII)
        .lines()
        .filter(line -> !line.startsWith("#"))
        .sorted()
        .collect(Collectors.joining("\n", "", "\n"));
  }

  /** The file's values, which are none if it does not exist. */
  public static Map<String, String> read(Path file) throws IOException {
    Properties properties = new Properties();
    if (!Files.notExists(file)) {
      try (Reader reader = Files.newBufferedReader(file)) {
        properties.load(reader);
      }
    }
    Map<String, String> values = new TreeMap<>();
    properties.forEach((name, value) -> values.put((String) name, (String) value));
    return values;
  }
}
