package io.tidefs.internal.store.backend;

import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.StoreException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads the ClusterJ back end, ClusterJ and its native library from the operator's files. So no jar
 * of TideFS contains any of ClusterJ, and no process needs other JVM flags to use it.
 */
final class ClusterjFiles extends URLClassLoader {
  private static final String SETTING = Settings.CLUSTERJ_FILES.name();
  private static final String CLUSTERJ = "com/mysql/clusterj/ClusterJHelper.class";

  // A JVM lets only one class loader have a native library.
  private static final Map<List<Path>, Backend> LOADED = new ConcurrentHashMap<>();

  private final List<Path> files;

  private ClusterjFiles(List<Path> files) {
    super(
        files.stream()
            .filter(file -> file.toString().endsWith(".jar"))
            .map(ClusterjFiles::urlOf)
            .toArray(URL[]::new),
        Backend.class.getClassLoader());
    this.files = files;
  }

  /** Takes paths with commas between. */
  static Backend backendIn(String paths) {
    List<Path> files =
        Stream.of(paths.split(",", -1))
            .filter(path -> !path.isBlank())
            .map(path -> Path.of(path.strip()))
            .toList();
    for (Path file : files) {
      if (!file.isAbsolute() || !Files.isRegularFile(file) || !Files.isReadable(file)) {
        throw StoreException.fatal(
            SETTING + " takes absolute paths of files that can be read, not " + file);
      }
    }
    return LOADED.computeIfAbsent(files, named -> new ClusterjFiles(named).backend());
  }

  private Backend backend() {
    if (getResource(CLUSTERJ) == null) {
      throw StoreException.fatal(SETTING + " does not name ClusterJ's jar");
    }
    return ServiceLoader.load(Backend.class, this)
        .findFirst()
        .orElseThrow(
            () ->
                StoreException.fatal(
                    SETTING + " does not name tidefs-clusterj.jar; see docs/stores.md"));
  }

  /** The name may go on with a version. With null, the JVM looks in {@code java.library.path}. */
  @Override
  protected @Nullable String findLibrary(String name) {
    return files.stream()
        .filter(file -> file.getFileName().toString().startsWith(System.mapLibraryName(name)))
        .map(Path::toString)
        .findFirst()
        .orElse(null);
  }

  private static URL urlOf(Path file) {
    try {
      return file.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
