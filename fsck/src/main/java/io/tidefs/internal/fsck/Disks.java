package io.tidefs.internal.fsck;

import io.tidefs.internal.store.row.Block;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.server.datanode.DatanodeUtil;

/** The replicas in DataNodes' directories. No call that a DataNode answers would list them. */
final class Disks {
  private static final Pattern DATA = Pattern.compile("blk_(\\d{1,18})");
  private static final Pattern CHECKSUMS = Pattern.compile("(blk_\\d+)_(\\d{1,18})\\.meta");

  /** A block file. Its generation is 0 if it has no checksum file to give one. */
  record Replica(String datanodeUuid, long blockId, long generation, boolean finalized, Path file) {
    long length() {
      return file.toFile().length();
    }
  }

  private final Map<Path, String> datanodes = new LinkedHashMap<>();

  /** Leaves out the directories that hold nothing of this block pool. */
  Disks(List<Path> directories, String pool) throws IOException {
    for (Path directory : directories) {
      Path blocks = directory.resolve("current").resolve(pool).resolve("current");
      if (Files.isDirectory(blocks)) {
        Properties version = new Properties();
        try (Reader reader = Files.newBufferedReader(directory.resolve("current/VERSION"))) {
          version.load(reader);
        }
        datanodes.put(blocks, version.getProperty("datanodeUuid", ""));
      }
    }
  }

  boolean covers(String datanodeUuid) {
    return datanodes.containsValue(datanodeUuid);
  }

  /**
   * What is wrong with a finished replica's files. Its DataNode would serve it all the same with a
   * newer generation, without its checksums, or with bytes added behind its back.
   */
  Optional<String> faultOf(String datanodeUuid, Block block) {
    for (Map.Entry<Path, String> disk : datanodes.entrySet()) {
      if (!disk.getValue().equals(datanodeUuid)) {
        continue;
      }
      File directory =
          DatanodeUtil.idToBlockDir(disk.getKey().resolve("finalized").toFile(), block.id());
      String name = "blk_" + block.id();
      long length = new File(directory, name).length();
      if (length > block.length()) {
        return Optional.of("has %s bytes on its disk, not %s".formatted(length, block.length()));
      }
      if (length > 0
          && !new File(directory, DatanodeUtil.getMetaName(name, block.generation())).exists()) {
        return Optional.of("has no checksums of generation " + block.generation());
      }
    }
    return Optional.empty();
  }

  /** Hands over one directory's replicas at a time. */
  void forEachDirectory(Consumer<List<Replica>> action) {
    datanodes.forEach(
        (blocks, uuid) -> {
          walk(blocks.resolve("rbw"), uuid, false, action);
          walk(blocks.resolve("finalized"), uuid, true, action);
        });
  }

  Map<Long, List<Replica>> find(IdSet blockIds) {
    List<Replica> found = new ArrayList<>();
    if (!blockIds.isEmpty()) {
      forEachDirectory(
          some ->
              some.stream().filter(each -> blockIds.contains(each.blockId)).forEach(found::add));
    }
    return found.stream().collect(Collectors.groupingBy(Replica::blockId));
  }

  private static void walk(
      Path directory, String uuid, boolean finalized, Consumer<List<Replica>> action) {
    List<String> names = namesIn(directory);
    Map<String, Long> generations = new HashMap<>();
    names.stream()
        .map(CHECKSUMS::matcher)
        .filter(Matcher::matches)
        .forEach(name -> generations.put(name.group(1), Long.valueOf(name.group(2))));
    List<Replica> replicas = new ArrayList<>();
    for (String name : names) {
      Matcher data = DATA.matcher(name);
      if (data.matches()) {
        long id = Long.parseLong(data.group(1));
        long generation = generations.getOrDefault(name, 0L);
        replicas.add(new Replica(uuid, id, generation, finalized, directory.resolve(name)));
      } else if (name.startsWith("subdir")) {
        walk(directory.resolve(name), uuid, finalized, action);
      }
    }
    if (!replicas.isEmpty()) {
      action.accept(replicas);
    }
  }

  private static List<String> namesIn(Path directory) {
    try (Stream<Path> children = Files.list(directory)) {
      return children.map(child -> child.getFileName().toString()).toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(new IOException("Cannot list " + directory + ": " + e, e));
    }
  }
}
