package io.tidefs.internal.bench.chaos;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What {@code --strike} chooses among. */
enum StrikeKind {
  INSTANCES,
  STORE,
  SHIM,
  ZOOKEEPER,
  PLATFORM,
  CONNECTIONS;

  static Optional<StrikeKind> named(String name) {
    return Stream.of(values()).filter(kind -> kind.toString().equals(name)).findAny();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
