package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.cli.service.PropertiesText;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.jspecify.annotations.Nullable;

/** What {@code up} checks in the directories of the DataNodes that it is to run. */
final class BlockDirectories {
  private static final String VERSION = "VERSION";
  // That of a block pool's file, current/POOL/current/VERSION.
  private static final int VERSION_DEPTH = 4;

  private final ClusterDirectory directory;
  private final List<String> dataNodes;

  BlockDirectories(ClusterDirectory directory, int count) {
    this.directory = directory;
    this.dataNodes = IntStream.range(0, count).mapToObj(Services::dataNode).toList();
  }

  /**
   * Refuses a store that is not the one whose blocks are here.
   *
   * @param clusterId that of the store's file system, if it has one
   */
  void requireOwnedBy(Optional<String> clusterId) throws IOException {
    for (String node : dataNodes) {
      Path blocks = directory.data().resolve(node);
      String owner = ownerOf(blocks);
      if (owner != null && !clusterId.equals(Optional.of(owner))) {
        throw new ClusterException(
            ("the blocks in %s belong to the file system %s, but the store holds %s."
                    + " Nothing was deleted. Bring their store back, or move the datanode-*"
                    + " directories away to go on without them.")
                .formatted(blocks, owner, clusterId.orElse("none")));
      }
    }
  }

  /** Refuses blocks that belong neither to a file system to be loaded nor to the store's own. */
  void requireOwnedByEither(String loaded, Optional<String> replaced) throws IOException {
    for (String node : dataNodes) {
      Path blocks = directory.data().resolve(node);
      String owner = ownerOf(blocks);
      if (owner != null && !owner.equals(loaded) && !replaced.equals(Optional.of(owner))) {
        throw new ClusterException(
            ("The blocks in %s belong to the file system %s, and not to %s. Nothing was changed."
                    + " Move the datanode-* directories away to go on without them.")
                .formatted(blocks, owner, loaded));
      }
    }
  }

  /** Moves away every DataNode's directory of that file system, so that it starts a new one. */
  void setAside(String clusterId, Progress progress) throws IOException {
    for (int index = 0; index < ClusterOptions.MAX_DATANODES; index++) {
      String node = Services.dataNode(index);
      Path blocks = directory.data().resolve(node);
      if (clusterId.equals(ownerOf(blocks))) {
        Path aside = blocks.resolveSibling("replaced-" + System.currentTimeMillis() + "-" + node);
        PrivateFiles.publish(blocks, aside);
        progress.report("The empty file system's " + node + " is now in " + aside);
      }
    }
  }

  private static @Nullable String ownerOf(Path blocks) throws IOException {
    return PropertiesText.read(blocks.resolve("current").resolve(VERSION)).get("clusterID");
  }

  /** Clears what a DataNode left if it was killed while formatting, which it would now refuse. */
  void clearIfHalfMade(String service) throws IOException {
    Path blocks = directory.data().resolve(service);
    if (dataNodes.contains(service)
        && Files.isDirectory(blocks)
        && holds(blocks, VERSION_DEPTH, file -> file.endsWith(VERSION) && isEmpty(file))
        && !holds(blocks, Integer.MAX_VALUE, BlockDirectories::isReplica)) {
      FileUtil.fullyDeleteContents(blocks.toFile());
    }
  }

  private static boolean isEmpty(Path file) {
    return file.toFile().length() == 0;
  }

  private static boolean isReplica(Path file) {
    return file.getFileName().toString().startsWith("blk_");
  }

  private static boolean holds(Path root, int depth, Predicate<Path> wanted) throws IOException {
    try (Stream<Path> files = Files.walk(root, depth, FileVisitOption.FOLLOW_LINKS)) {
      return files.anyMatch(wanted);
    }
  }
}
