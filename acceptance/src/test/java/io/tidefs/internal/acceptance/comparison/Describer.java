package io.tidefs.internal.acceptance.comparison;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FsServerDefaults;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.ipc.RemoteException;
import org.jspecify.annotations.Nullable;

/**
 * Turns one side's answers into text that is equal on both if they behave alike. Ids are numbered
 * as they appear, so one that changes or is used twice shows.
 */
final class Describer {
  private final Timeline timeline;
  private final Map<Long, Integer> fileIds = new HashMap<>();
  private final Map<Long, Integer> blockIds = new HashMap<>();

  Describer(Timeline timeline) {
    this.timeline = timeline;
  }

  static String failure(Exception e) {
    String thrown = "throws " + e.getClass().getName();
    return e instanceof RemoteException remote ? thrown + " of " + remote.getClassName() : thrown;
  }

  String answer(@Nullable Object answer) {
    if (answer instanceof Object[] array) {
      return answer(Arrays.asList(array));
    } else if (answer instanceof List<?> list) {
      return list.stream().map(this::answer).collect(joining(",\n", "[", "]"));
    } else if (answer instanceof Tree tree) {
      return tree.entries().entrySet().stream()
          .map(entry -> entry.getKey() + ": " + answer(entry.getValue()))
          .collect(joining("\n"));
    } else if (answer instanceof DirectoryListing page) {
      return answer(page.getPartialListing()) + " more=" + page.hasMore();
    } else if (answer instanceof FileStatus status) {
      return status(status) + locations(status);
    } else if (answer instanceof LocatedBlocks blocks) {
      return blocks(blocks);
    } else if (answer instanceof LocatedBlock block) {
      return block(block);
    } else if (answer instanceof BlockLocation location) {
      return location(location);
    } else if (answer instanceof ContentSummary summary) {
      return summary(summary);
    } else if (answer instanceof FsServerDefaults defaults) {
      return defaults(defaults);
    } else if (answer instanceof FsStatus space) {
      return space(space);
    }
    return String.valueOf(answer);
  }

  private String status(FileStatus status) {
    String common =
        "%s path=%s mode=%o %s:%s length=%d replication=%d blockSize=%d mtime=%s atime=%s flags=%s"
            .formatted(
                status.isDirectory() ? "directory" : "file",
                status.getPath() == null ? "" : status.getPath().toUri().getPath(),
                status.getPermission().toShort(),
                status.getOwner(),
                status.getGroup(),
                status.getLen(),
                status.getReplication(),
                status.getBlockSize(),
                timeline.name(status.getModificationTime()),
                timeline.name(status.getAccessTime()),
                List.of(status.hasAcl(), status.isEncrypted(), status.isErasureCoded()));
    return status instanceof HdfsFileStatus hdfs
        ? "%s name='%s' id=%d children=%d policy=%d"
            .formatted(
                common,
                hdfs.getLocalName(),
                number(fileIds, hdfs.getFileId()),
                hdfs.getChildrenNum(),
                hdfs.getStoragePolicy())
        : common;
  }

  private String locations(FileStatus status) {
    if (status instanceof HdfsLocatedFileStatus located) {
      return " blocks=" + answer(located.getLocatedBlocks());
    }
    return status instanceof LocatedFileStatus located
        ? " locations=" + answer(located.getBlockLocations())
        : "";
  }

  private String blocks(LocatedBlocks blocks) {
    return "{length=%d open=%b lastComplete=%b last=%s all=%s}"
        .formatted(
            blocks.getFileLength(),
            blocks.isUnderConstruction(),
            blocks.isLastBlockComplete(),
            answer(blocks.getLastLocatedBlock()),
            blocks.getLocatedBlocks().stream().map(this::block).toList());
  }

  private String block(LocatedBlock block) {
    return "(block %d at %d+%d corrupt=%b %s)"
        .formatted(
            number(blockIds, block.getBlock().getBlockId()),
            block.getStartOffset(),
            block.getBlockSize(),
            block.isCorrupt(),
            replicas(block.getLocations()));
  }

  private static String location(BlockLocation location) {
    return "(%d+%d corrupt=%b %s)"
        .formatted(
            location.getOffset(),
            location.getLength(),
            location.isCorrupt(),
            replicas(location.getStorageIds()));
  }

  // How many replicas a written block has at a given moment depends on the DataNodes' reports.
  private static String replicas(Object[] places) {
    if (places.length == 0) {
      return "nowhere";
    }
    return Arrays.stream(places).distinct().count() == places.length ? "placed" : "placed twice";
  }

  private static String summary(ContentSummary summary) {
    return "length=%d files=%d directories=%d consumed=%d quota=%d spaceQuota=%d"
        .formatted(
            summary.getLength(),
            summary.getFileCount(),
            summary.getDirectoryCount(),
            summary.getSpaceConsumed(),
            summary.getQuota(),
            summary.getSpaceQuota());
  }

  private static String defaults(FsServerDefaults defaults) {
    return "block=%d checksum=%s/%d packet=%d replication=%d buffer=%d encrypt=%b trash=%d keys=%s"
        .formatted(
            defaults.getBlockSize(),
            defaults.getChecksumType(),
            defaults.getBytesPerChecksum(),
            defaults.getWritePacketSize(),
            defaults.getReplication(),
            defaults.getFileBufferSize(),
            defaults.getEncryptDataTransfer(),
            defaults.getTrashInterval(),
            defaults.getKeyProviderUri());
  }

  // The figures themselves are those of the disk, which others write to as well.
  private static String space(FsStatus space) {
    return "hasRoom=%b addsUp=%b"
        .formatted(
            space.getRemaining() > 0,
            space.getUsed() >= 0 && space.getUsed() + space.getRemaining() <= space.getCapacity());
  }

  private static int number(Map<Long, Integer> seen, long id) {
    seen.putIfAbsent(id, seen.size());
    return seen.get(id);
  }
}
