package io.tidefs.internal.backup;

import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.row.Entry;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The store's tables, found by their row classes, so that a new one cannot be forgotten. */
public final class Tables {
  private static final String PACKAGE = Entry.class.getPackageName();
  private static final String SUFFIX = ".class";

  /** In the order of their names. */
  public static final List<Table<?>> ALL = find();

  private Tables() {}

  private static List<Table<?>> find() {
    try {
      Path code = Path.of(Entry.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (Files.isDirectory(code)) {
        return findUnder(code);
      }
      try (FileSystem jar = FileSystems.newFileSystem(code)) {
        return findUnder(jar.getPath("/"));
      }
    } catch (IOException | URISyntaxException | ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot list the store's tables", e);
    }
  }

  private static List<Table<?>> findUnder(Path root)
      throws IOException, ReflectiveOperationException {
    List<Table<?>> tables = new ArrayList<>();
    try (Stream<Path> files = Files.list(root.resolve(PACKAGE.replace('.', '/')))) {
      for (String file : files.map(path -> path.getFileName().toString()).toList()) {
        if (file.endsWith(SUFFIX)) {
          Class<?> type = Class.forName(PACKAGE + "." + file.replace(SUFFIX, ""));
          if (Row.class.isAssignableFrom(type)) {
            tables.add((Table<?>) type.getField("TABLE").get(null));
          }
        }
      }
    }
    tables.sort(Comparator.comparing(Table::name));
    return List.copyOf(tables);
  }
}
