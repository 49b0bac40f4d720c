package io.tidefs.internal.client.hadoop;

import static io.tidefs.internal.client.hadoop.Session.path;
import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.Hosts;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Request.BlockRef;
import io.tidefs.internal.protocol.message.Request.Lease;
import io.tidefs.internal.protocol.message.StoragePolicy;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.crypto.CryptoProtocolVersion;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.AddBlockFlag;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.LastBlockWithStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.io.EnumSetWritable;
import org.jspecify.annotations.Nullable;

/** The calls of {@code ClientProtocol} that an output stream makes. */
final class WriteCalls {
  private static final String PLAIN_REPLICATION = "replication";

  private final Session session;

  WriteCalls(Session session) {
    this.session = session;
  }

  public HdfsFileStatus create(
      String src,
      FsPermission masked,
      String clientName,
      EnumSetWritable<CreateFlag> flags,
      boolean createParent,
      short replication,
      long blockSize,
      CryptoProtocolVersion[] cryptoVersions,
      @Nullable String codingPolicy,
      @Nullable String storagePolicy)
      throws IOException {
    if (codingPolicy != null
        && !codingPolicy.isEmpty()
        && !codingPolicy.equals(PLAIN_REPLICATION)) {
      throw Faults.unsupported("erasure coding");
    }
    int policy =
        storagePolicy == null || storagePolicy.isEmpty()
            ? StoragePolicy.UNSET
            : StoragePolicyCalls.named(storagePolicy).id();
    Request.Create request =
        new Request.Create(
            session.pathToChange(src),
            masked.toShort(),
            clientName,
            flags.contains(CreateFlag.CREATE),
            flags.contains(CreateFlag.OVERWRITE),
            createParent,
            replication,
            blockSize,
            flags.contains(CreateFlag.LAZY_PERSIST) ? StoragePolicy.LAZY_PERSIST.id() : policy,
            HadoopTypes.unmaskedMode(masked));
    return HadoopTypes.status(requireNonNull(session.call(request).status()));
  }

  public LocatedBlock addBlock(
      String src,
      String clientName,
      @Nullable ExtendedBlock previous,
      DatanodeInfo @Nullable [] excluded,
      long fileId,
      String @Nullable [] favored,
      @Nullable EnumSet<AddBlockFlag> flags)
      throws IOException {
    Set<AddBlockFlag> wishes = flags == null ? Set.of() : flags;
    Request.Placement placement =
        new Request.Placement(
            excluded == null
                ? List.of()
                : Stream.of(excluded).map(DatanodeInfo::getDatanodeUuid).toList(),
            favored == null ? List.of() : Stream.of(favored).map(Hosts::byAddress).toList(),
            wishes.contains(AddBlockFlag.IGNORE_CLIENT_LOCALITY) ? null : session.localAddress(),
            wishes.contains(AddBlockFlag.NO_LOCAL_WRITE));
    return HadoopTypes.lastBlock(
        session.call(
            new Request.AddBlock(
                path(src),
                new Lease(fileId, clientName),
                previous == null ? null : refOf(previous),
                placement)));
  }

  public void abandonBlock(ExtendedBlock block, long fileId, String src, String clientName)
      throws IOException {
    session.call(new Request.AbandonBlock(path(src), new Lease(fileId, clientName), refOf(block)));
  }

  public void fsync(String src, long fileId, String clientName, long lastBlockLength)
      throws IOException {
    session.call(new Request.Sync(path(src), new Lease(fileId, clientName), lastBlockLength));
  }

  public boolean complete(String src, String clientName, @Nullable ExtendedBlock last, long fileId)
      throws IOException {
    return session
        .call(
            new Request.Complete(
                path(src), new Lease(fileId, clientName), last == null ? null : refOf(last)))
        .value();
  }

  public LastBlockWithStatus append(
      String src, String clientName, EnumSetWritable<CreateFlag> flags) throws IOException {
    Reply.Reopened file =
        session.call(
            new Request.Append(
                session.pathToChange(src), clientName, flags.contains(CreateFlag.NEW_BLOCK)));
    return new LastBlockWithStatus(
        file.previous() == null ? null : HadoopTypes.lastBlock(file.previous()),
        HadoopTypes.status(file.status()));
  }

  /** The namespaces are for HDFS's routers. */
  public void renewLease(String clientName, @Nullable List<String> namespaces) throws IOException {
    renewLease(clientName);
  }

  /** As Hadoop 3.3 has it. */
  public void renewLease(String clientName) throws IOException {
    session.call(new Request.RenewLease(clientName));
  }

  static BlockRef refOf(ExtendedBlock block) {
    return new BlockRef(block.getBlockId(), block.getGenerationStamp(), block.getNumBytes());
  }
}
