package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.XAttrSetFlag;

/** Calls about extended attributes. Each change answers with all that it leaves. */
final class XAttrCalls {
  static final String RAW = "/.reserved/raw";
  static final int MAX_BYTES = 16_384;

  private static final String UNREADABLE = "security.hdfs.unreadable.by.superuser";

  private XAttrCalls() {}

  static Call set(Picker pick) {
    String path = target(pick);
    String name = name(pick);
    EnumSet<XAttrSetFlag> flags = EnumSet.allOf(XAttrSetFlag.class);
    flags.removeIf(flag -> pick.chance(15));
    return set(pick.userFor(path), view(pick, path, name), name, value(pick, name), flags);
  }

  static Call set(User user, String path, String name, byte[] value, EnumSet<XAttrSetFlag> flags) {
    return Call.asking(
        new Caller(user, Via.FILE_SYSTEM),
        "setXAttr(%s, %s, %s, %s)".formatted(path, name, digest(value), flags),
        side -> {
          side.fileSystem(user).setXAttr(new Path(path), name, value, flags);
          return all(side, path);
        });
  }

  static Call remove(Picker pick) {
    String target = target(pick);
    String name = name(pick);
    return remove(pick.userFor(target), view(pick, target, name), name);
  }

  static Call remove(User user, String path, String name) {
    return Call.asking(
        new Caller(user, Via.FILE_SYSTEM),
        "removeXAttr(%s, %s)".formatted(path, name),
        side -> {
          side.fileSystem(user).removeXAttr(new Path(path), name);
          return all(side, path);
        });
  }

  static Call get(Picker pick) {
    User user = pick.user();
    Caller caller = new Caller(user, Via.FILE_SYSTEM);
    List<String> names = pick.chance(60) ? List.of(name(pick)) : List.of(name(pick), name(pick));
    Path path = new Path(view(pick, target(pick), names.get(0)));
    return switch (pick.random().nextInt(3)) {
      case 0 ->
          Call.asking(
              caller,
              "listXAttrs(%s)".formatted(path),
              side -> new TreeSet<>(side.fileSystem(user).listXAttrs(path)));
      case 1 ->
          Call.asking(
              caller,
              "getXAttrs(%s)".formatted(path),
              side -> describe(side.fileSystem(user).getXAttrs(path)));
      default ->
          Call.asking(
              caller,
              "getXAttrs(%s, %s)".formatted(path, names),
              side -> describe(side.fileSystem(user).getXAttrs(path, names)));
    };
  }

  /** Mostly one of a few paths, so that calls meet what earlier ones have set. */
  private static String target(Picker pick) {
    List<String> paths = pick.tree().paths(status -> true);
    return pick.chance(40)
        ? pick.existing()
        : pick.from(paths.subList(0, Math.min(2, paths.size())));
  }

  private static String view(Picker pick, String path, String name) {
    return pick.chance(name.startsWith("raw.") ? 70 : 5) ? RAW + path : path;
  }

  private static String name(Picker pick) {
    return pick.chance(70)
        ? pick.oneOf("user.a", "user.a", "user.é")
        : pick.oneOf(
            "USER.A",
            "trusted.a",
            "trusted.a",
            "raw.a",
            "raw.a",
            "system.a",
            "security.a",
            UNREADABLE);
  }

  private static byte[] value(Picker pick, String name) {
    if (pick.chance(name.equals(UNREADABLE) ? 80 : 10)) {
      return null;
    }
    byte[] value = new byte[pick.oneOf(0, 1, 20, 20, 300, MAX_BYTES - 2, MAX_BYTES - 1)];
    pick.random().nextBytes(value);
    return value;
  }

  private static Map<String, String> all(Side side, String path) throws IOException {
    Path raw = new Path(path.startsWith(RAW) ? path : RAW + path);
    return describe(side.fileSystem(User.SUPERUSER).getXAttrs(raw));
  }

  private static Map<String, String> describe(Map<String, byte[]> attributes) {
    Map<String, String> sorted = new TreeMap<>();
    attributes.forEach((name, value) -> sorted.put(name, digest(value)));
    return sorted;
  }

  private static String digest(byte[] value) {
    return value == null ? "null" : "%d bytes #%x".formatted(value.length, Arrays.hashCode(value));
  }
}
