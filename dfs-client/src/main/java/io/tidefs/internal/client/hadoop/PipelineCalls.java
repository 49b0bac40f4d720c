package io.tidefs.internal.client.hadoop;

import static io.tidefs.internal.client.hadoop.Session.path;

import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.Lease;
import io.tidefs.internal.protocol.message.Request.Placement;
import io.tidefs.internal.protocol.message.Request.Storage;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.jspecify.annotations.Nullable;

/** The calls of {@code ClientProtocol} by which a stream sets up a new pipeline within a block. */
final class PipelineCalls {
  private final Session session;

  PipelineCalls(Session session) {
    this.session = session;
  }

  public LocatedBlock updateBlockForPipeline(ExtendedBlock block, String clientName)
      throws IOException {
    long stamp = session.call(new Request.NewGeneration(block.getBlockId(), clientName)).stamp();
    ExtendedBlock stamped =
        new ExtendedBlock(block.getBlockPoolId(), block.getBlockId(), block.getNumBytes(), stamp);
    return new LocatedBlock(stamped, new DatanodeInfo[0]);
  }

  public void updatePipeline(
      String clientName,
      ExtendedBlock oldBlock,
      ExtendedBlock newBlock,
      DatanodeID[] nodes,
      String[] storageIds)
      throws IOException {
    if (oldBlock.getBlockId() != newBlock.getBlockId()) {
      throw Faults.exception(Fault.REFUSED, oldBlock + " cannot become " + newBlock);
    }
    session.call(
        new Request.UpdatePipeline(
            WriteCalls.refOf(newBlock), clientName, storages(nodes, storageIds)));
  }

  public LocatedBlock getAdditionalDatanode(
      String src,
      long fileId,
      ExtendedBlock block,
      DatanodeInfo[] existing,
      String[] storageIds,
      DatanodeInfo @Nullable [] excluded,
      int more,
      String clientName)
      throws IOException {
    List<String> failed =
        excluded == null
            ? List.of()
            : Stream.of(excluded).map(DatanodeInfo::getDatanodeUuid).toList();
    return HadoopTypes.lastBlock(
        session.call(
            new Request.WidenPipeline(
                path(src),
                new Lease(fileId, clientName),
                storages(existing, storageIds),
                more,
                new Placement(failed, List.of(), null, false))));
  }

  private static List<Storage> storages(DatanodeID[] nodes, String @Nullable [] storageIds)
      throws IOException {
    if (storageIds == null || storageIds.length != nodes.length) {
      throw Faults.exception(Fault.REFUSED, "A pipeline needs a storage id for each DataNode");
    }
    return IntStream.range(0, nodes.length)
        .mapToObj(i -> new Storage(nodes[i].getDatanodeUuid(), storageIds[i]))
        .toList();
  }
}
