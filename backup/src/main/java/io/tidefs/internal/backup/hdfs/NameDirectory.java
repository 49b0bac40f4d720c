package io.tidefs.internal.backup.hdfs;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.store.row.Identity;
import java.io.IOException;
import java.io.Reader;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.util.MD5FileUtils;
import org.apache.hadoop.io.MD5Hash;

/** An image and the files that a NameNode keeps around it. */
record NameDirectory(Path image) {
  private static final String CURRENT = "current";

  /** Takes an image file, or a name directory, of which the newest image counts. */
  static NameDirectory at(Path path) throws IOException {
    if (Files.isRegularFile(path)) {
      return new NameDirectory(path.toAbsolutePath());
    }
    if (!Files.isDirectory(path)) {
      throw new IOException(path + " is no name directory and no image");
    }
    try (Stream<Path> files = Files.list(currentIn(path.toAbsolutePath()))) {
      return files
          .filter(file -> file.getFileName().toString().matches("fsimage_\\d{19}"))
          .max(Comparator.naturalOrder())
          .map(NameDirectory::new)
          .orElseThrow(() -> new IOException(path + " holds no fsimage"));
    }
  }

  /** Where a storage directory of HDFS has its files. */
  static Path currentIn(Path directory) {
    return Files.isDirectory(directory.resolve(CURRENT)) ? directory.resolve(CURRENT) : directory;
  }

  Path files() {
    return requireNonNull(image.getParent());
  }

  /** What the DataNodes insist on. The image itself has only the namespace's id. */
  Identity identity(int namespaceId) throws IOException {
    Path file = files().resolve("VERSION");
    if (!Files.isRegularFile(file)) {
      throw new IOException(
          file + " is missing. Copy it from the name directory: DataNodes join by the ids in it");
    }
    Properties version = new Properties();
    try (Reader reader = Files.newBufferedReader(file)) {
      version.load(reader);
    }
    String clusterId = version.getProperty("clusterID", "");
    String pool = version.getProperty("blockpoolID", "");
    String created = version.getProperty("cTime", "");
    if (!Integer.toString(namespaceId).equals(version.getProperty("namespaceID"))
        || !clusterId.matches("\\p{Print}{1,255}")
        || !pool.matches("BP-\\p{Graph}{1,252}")
        || !created.matches("\\d{1,18}")) {
      throw new IOException(file + " is not that of the NameNode of namespace " + namespaceId);
    }
    return new Identity(clusterId, pool, namespaceId, Long.parseLong(created), 1);
  }

  void verifyImage(Findings findings) throws IOException {
    MD5Hash recorded = MD5FileUtils.readStoredMd5ForFile(image.toFile());
    if (recorded == null) {
      findings.add(Finding.UNCHECKED, image.toString());
    } else if (!recorded.equals(MD5FileUtils.computeMd5ForFile(image.toFile()))) {
      throw new IOException(image + " is damaged or cut off: its MD5 sum is not the recorded one");
    }
  }

  void checkNameNode(Findings findings) throws IOException {
    if (!files().endsWith(CURRENT)) {
      return;
    }
    if (Files.exists(files().resolveSibling("previous"))) {
      findings.add(Finding.UPGRADE, files().resolveSibling("previous").toString());
    }
    Path lock = files().resolveSibling("in_use.lock");
    if (isLocked(lock)) {
      findings.add(Finding.RUNNING, lock + " is locked");
    }
  }

  /** A NameNode that was killed leaves the file behind, but not its lock. */
  private static boolean isLocked(Path file) throws IOException {
    if (!Files.exists(file)) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(file)) {
      return channel.tryLock(0, Long.MAX_VALUE, true) == null;
    } catch (OverlappingFileLockException e) {
      return true;
    }
  }
}
