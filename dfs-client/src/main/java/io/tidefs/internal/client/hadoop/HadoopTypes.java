package io.tidefs.internal.client.hadoop;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.message.Reply.BlockMap;
import io.tidefs.internal.protocol.message.Reply.Location;
import io.tidefs.internal.protocol.message.Reply.PlacedBlock;
import io.tidefs.internal.protocol.message.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.jspecify.annotations.Nullable;

/** Replies as the objects that the HDFS client expects. */
final class HadoopTypes {
  private HadoopTypes() {}

  static HdfsFileStatus status(Status status) {
    return new HdfsFileStatus.Builder()
        .path(status.name().toBytes())
        .fileId(status.id())
        .isdir(status.directory())
        .perm(new FsPermission((short) status.mode()))
        .flags(
            status.hasAcl()
                ? EnumSet.of(HdfsFileStatus.Flags.HAS_ACL)
                : EnumSet.noneOf(HdfsFileStatus.Flags.class))
        .owner(status.owner())
        .group(status.group())
        .mtime(status.mtime())
        .atime(status.atime())
        .length(status.length())
        .replication(status.replication())
        .blocksize(status.blockSize())
        .children(status.children())
        .storagePolicy((byte) status.storagePolicy())
        .locations(status.blocks() == null ? null : blocks(status.blocks()))
        .build();
  }

  /** The mode from before the umask, which the client sends along for default ACLs. */
  static @Nullable Integer unmaskedMode(FsPermission masked) {
    FsPermission unmasked = masked.getUnmasked();
    return unmasked == null ? null : Integer.valueOf(unmasked.toShort());
  }

  static LocatedBlocks blocks(BlockMap map) {
    DatanodeInfo[] nodes = nodesOf(map);
    // The client inserts into this list as it reads on.
    List<LocatedBlock> blocks = new ArrayList<>(map.blocks().size());
    for (PlacedBlock block : map.blocks()) {
      blocks.add(block(map, nodes, block));
    }
    PlacedBlock last = map.last();
    return new LocatedBlocks(
        map.sealedLength(),
        map.open(),
        blocks,
        last == null ? null : block(map, nodes, last),
        last != null && last.sealed(),
        null,
        null);
  }

  static LocatedBlock lastBlock(BlockMap map) {
    return block(map, nodesOf(map), requireNonNull(map.last()));
  }

  static DatanodeInfo.DatanodeInfoBuilder datanode(DatanodeAddress address, String rack) {
    return new DatanodeInfo.DatanodeInfoBuilder()
        .setDatanodeUuid(address.uuid())
        .setIpAddr(address.ip())
        .setHostName(address.hostName())
        .setXferPort(address.transferPort())
        .setInfoPort(address.httpPort())
        .setInfoSecurePort(address.httpsPort())
        .setIpcPort(address.ipcPort())
        .setNetworkLocation(rack);
  }

  private static DatanodeInfo[] nodesOf(BlockMap map) {
    DatanodeInfo[] nodes = new DatanodeInfo[map.locations().size()];
    Arrays.setAll(
        nodes,
        i -> {
          Location location = map.locations().get(i);
          return datanode(location.datanode(), location.rack()).build();
        });
    return nodes;
  }

  private static LocatedBlock block(BlockMap map, DatanodeInfo[] nodes, PlacedBlock block) {
    int count = block.replicas().size();
    DatanodeInfo[] holders = new DatanodeInfo[count];
    String[] storageIds = new String[count];
    StorageType[] storageTypes = new StorageType[count];
    for (int i = 0; i < count; i++) {
      int index = block.replicas().get(i);
      Location location = map.locations().get(index);
      holders[i] = nodes[index];
      storageIds[i] = location.storageId();
      storageTypes[i] = StorageType.valueOf(location.storageType());
    }
    return new LocatedBlock(
        new ExtendedBlock(map.pool(), block.id(), block.length(), block.generation()),
        holders,
        storageIds,
        storageTypes,
        block.offset(),
        block.corrupt(),
        null);
  }
}
