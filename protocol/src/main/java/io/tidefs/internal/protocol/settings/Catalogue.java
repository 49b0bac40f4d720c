package io.tidefs.internal.protocol.settings;

import static java.util.stream.Collectors.toUnmodifiableMap;

import io.tidefs.internal.protocol.Warnings;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** All that {@link Settings} declares, for finding mistakes before a process gets under way. */
public final class Catalogue {
  /** Names that begin otherwise may be Hadoop's, and are let through. */
  public static final String PREFIX = "tidefs.";

  private static final Map<String, Setting<?>> BY_NAME =
      Stream.of(Settings.class.getFields())
          .filter(field -> field.getType() == Setting.class)
          .<Setting<?>>map(Catalogue::valueOf)
          .collect(toUnmodifiableMap(Setting::name, Function.identity()));

  private Catalogue() {}

  static Collection<String> names() {
    return BY_NAME.keySet();
  }

  /**
   * Returns these as settings, all of which are known and well-formed, whether or not they are read
   * later.
   *
   * @throws IllegalArgumentException naming each one that is not
   */
  public static Settings check(Map<String, String> given) {
    Settings settings = new Settings(given::get);
    List<String> mistakes =
        given.keySet().stream().sorted().flatMap(name -> mistakeIn(name, settings)).toList();
    if (!mistakes.isEmpty()) {
      throw new IllegalArgumentException(String.join(". ", mistakes));
    }
    return settings;
  }

  /** What to say of each of a client's names that is no setting, with or without a nameservice. */
  public static List<String> unknownToClients(Collection<String> names) {
    return names.stream()
        .filter(name -> name.startsWith(PREFIX) && !BY_NAME.containsKey(name))
        .filter(name -> names().stream().noneMatch(known -> name.startsWith(known + ".")))
        .sorted()
        .map(Catalogue::unknown)
        .toList();
  }

  private static Stream<String> mistakeIn(String name, Settings settings) {
    Setting<?> setting = BY_NAME.get(name);
    if (setting == null) {
      return name.startsWith(PREFIX) ? Stream.of(unknown(name)) : Stream.empty();
    }
    try {
      settings.get(setting);
      return Stream.empty();
    } catch (IllegalArgumentException e) {
      return Stream.of(e.getMessage());
    }
  }

  private static String unknown(String name) {
    String nearest =
        names().stream()
            .sorted()
            .max(Comparator.comparingLong(known -> likeness(known, name)))
            .orElseThrow();
    return "The setting " + Warnings.excerpt(name) + " is unknown; the nearest is " + nearest;
  }

  /** The runs of three letters that the other has too, less those that it lacks. */
  private static long likeness(String known, String other) {
    long likeness = 0;
    for (int i = 0; i + 3 <= known.length(); i++) {
      likeness += other.contains(known.substring(i, i + 3)) ? 1 : -1;
    }
    return likeness;
  }

  private static Setting<?> valueOf(Field constant) {
    try {
      return (Setting<?>) constant.get(null);
    } catch (IllegalAccessException e) {
      throw new LinkageError(constant.toString(), e);
    }
  }
}
