package io.tidefs.internal.gateway.web;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.fs.InvalidPathException;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.web.JsonUtil;
import org.apache.hadoop.hdfs.web.WebHdfsFileSystem;
import org.apache.hadoop.hdfs.web.resources.BlockSizeParam;
import org.apache.hadoop.hdfs.web.resources.BufferSizeParam;
import org.apache.hadoop.hdfs.web.resources.CreateFlagParam;
import org.apache.hadoop.hdfs.web.resources.CreateParentParam;
import org.apache.hadoop.hdfs.web.resources.DoAsParam;
import org.apache.hadoop.hdfs.web.resources.ExcludeDatanodesParam;
import org.apache.hadoop.hdfs.web.resources.GetOpParam;
import org.apache.hadoop.hdfs.web.resources.HttpOpParam;
import org.apache.hadoop.hdfs.web.resources.LengthParam;
import org.apache.hadoop.hdfs.web.resources.NamenodeAddressParam;
import org.apache.hadoop.hdfs.web.resources.NoRedirectParam;
import org.apache.hadoop.hdfs.web.resources.OffsetParam;
import org.apache.hadoop.hdfs.web.resources.OverwriteParam;
import org.apache.hadoop.hdfs.web.resources.Param;
import org.apache.hadoop.hdfs.web.resources.PermissionParam;
import org.apache.hadoop.hdfs.web.resources.PostOpParam;
import org.apache.hadoop.hdfs.web.resources.PutOpParam;
import org.apache.hadoop.hdfs.web.resources.ReplicationParam;
import org.apache.hadoop.hdfs.web.resources.UnmaskedPermissionParam;
import org.apache.hadoop.hdfs.web.resources.UserParam;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.functional.CallableRaisingIOE;

/**
 * The first step of the operations that move bytes. It sends the client to a DataNode, which then
 * acts as a client of this gateway's RPC. Any DataNode can, so the choice is only about speed.
 */
final class Redirects {
  private static final Duration STALE = Duration.ofSeconds(30);

  private final NamenodeAddressParam rpcAddress;
  private final CallableRaisingIOE<List<DatanodeInfo>> liveNodes;

  Redirects(InetSocketAddress rpcAddress, CallableRaisingIOE<List<DatanodeInfo>> liveNodes) {
    this.liveNodes = liveNodes;
    this.rpcAddress =
        new NamenodeAddressParam(rpcAddress.getHostString() + ":" + rpcAddress.getPort());
  }

  Answer open(WebCall call) throws IOException {
    OffsetParam offset = call.query().get(OffsetParam.NAME, OffsetParam.DEFAULT, OffsetParam::new);
    LengthParam length = call.query().get(LengthParam.NAME, LengthParam.DEFAULT, LengthParam::new);
    long size = sizeOf(call);
    if (size > 0 && offset.getOffset() >= size) {
      // Hue takes the words "out of the range" for the end of the file.
      throw new IOException(
          "The offset %d is out of the range of %s, which has %d bytes"
              .formatted(offset.getOffset(), call.path(), size));
    }
    return redirect(GetOpParam.Op.OPEN, call, holders(call, offset.getOffset()), offset, length);
  }

  Answer checksum(WebCall call) throws IOException {
    return redirect(GetOpParam.Op.GETFILECHECKSUM, call, holdersOfEnd(call));
  }

  Answer append(WebCall call) throws IOException {
    return redirect(PostOpParam.Op.APPEND, call, holdersOfEnd(call));
  }

  Answer create(WebCall call) throws IOException {
    if (!DFSUtilClient.isValidName(call.path())) {
      throw new InvalidPathException(call.path());
    }
    Query query = call.query();
    return redirect(
        PutOpParam.Op.CREATE,
        call,
        List.of(),
        query.get(PermissionParam.NAME, PermissionParam.DEFAULT, PermissionParam::new),
        query.get(
            UnmaskedPermissionParam.NAME,
            UnmaskedPermissionParam.DEFAULT,
            UnmaskedPermissionParam::new),
        query.get(OverwriteParam.NAME, OverwriteParam.DEFAULT, OverwriteParam::new),
        query.get(CreateParentParam.NAME, CreateParentParam.DEFAULT, CreateParentParam::new),
        query.get(CreateFlagParam.NAME, CreateFlagParam.DEFAULT, CreateFlagParam::new),
        query.get(BlockSizeParam.NAME, BlockSizeParam.DEFAULT, BlockSizeParam::new),
        replication(call));
  }

  /** What the request names, or else the file system's default, which a DataNode does not know. */
  static ReplicationParam replication(WebCall call) throws IOException {
    ReplicationParam named =
        call.query().get(ReplicationParam.NAME, ReplicationParam.DEFAULT, ReplicationParam::new);
    return named.getValue() != null
        ? named
        : new ReplicationParam(call.files().getServerDefaults().getReplication());
  }

  private static long sizeOf(WebCall call) throws IOException {
    HdfsFileStatus status = call.files().getFileInfo(call.path());
    if (status == null) {
      throw new FileNotFoundException("File " + call.path() + " not found.");
    }
    return status.getLen();
  }

  private static List<DatanodeInfo> holdersOfEnd(WebCall call) throws IOException {
    long size = sizeOf(call);
    return size == 0 ? List.of() : holders(call, size - 1);
  }

  private static List<DatanodeInfo> holders(WebCall call, long offset) throws IOException {
    List<LocatedBlock> blocks =
        call.files().getBlockLocations(call.path(), offset, 1).getLocatedBlocks();
    return blocks.isEmpty() ? List.of() : List.of(blocks.get(0).getLocations());
  }

  private Answer redirect(
      HttpOpParam.Op op, WebCall call, List<DatanodeInfo> holders, Param<?, ?>... parameters)
      throws IOException {
    boolean asJson =
        call.query()
            .get(NoRedirectParam.NAME, NoRedirectParam.DEFAULT, NoRedirectParam::new)
            .getValue();
    BufferSizeParam bufferSize =
        call.query().get(BufferSizeParam.NAME, BufferSizeParam.DEFAULT, BufferSizeParam::new);
    DatanodeInfo node = choose(call, holders);
    String location =
        "http://"
            + node.getHostName()
            + ":"
            + node.getInfoPort()
            + WebHdfsFileSystem.PATH_PREFIX
            + UrlText.encodePath(call.path())
            + "?"
            + op.toQueryString()
            + identity(call.user())
            + Param.toSortedString("&", rpcAddress, bufferSize)
            + Param.toSortedString("&", parameters);
    return asJson
        ? Answer.json(JsonUtil.toJsonString("Location", location))
        : Answer.redirect(location);
  }

  /** Hadoop's rules for proxy users apply once more, to the DataNode's address, as in HDFS. */
  private static String identity(UserGroupInformation user) {
    UserGroupInformation real = user.getRealUser();
    return real == null
        ? Param.toSortedString("&", new UserParam(user))
        : Param.toSortedString("&", new UserParam(real), new DoAsParam(user.getUserName()));
  }

  private DatanodeInfo choose(WebCall call, List<DatanodeInfo> holders) throws IOException {
    List<String> failed =
        List.of(call.query().get(ExcludeDatanodesParam.NAME, "", hosts -> hosts.split(",", -1)));
    for (DatanodeInfo holder : holders) {
      if (!isAmong(holder, failed)) {
        return holder;
      }
    }
    List<DatanodeInfo> nodes = new ArrayList<>(liveNodes.apply());
    Collections.shuffle(nodes);
    long staleBefore = System.currentTimeMillis() - STALE.toMillis();
    return nodes.stream()
        .min(
            Comparator.<DatanodeInfo, Boolean>comparing(node -> isAmong(node, failed))
                .thenComparing(node -> node.getLastUpdate() < staleBefore)
                .thenComparing(node -> !node.isInService())
                .thenComparing(node -> !node.getIpAddr().equals(call.address())))
        .orElseThrow(() -> new IOException("No DataNode is alive"));
  }

  private static boolean isAmong(DatanodeInfo node, List<String> hosts) {
    String host = node.getHostName();
    return hosts.contains(host)
        || hosts.contains(host + ":" + node.getInfoPort())
        || hosts.contains(node.getXferAddr());
  }
}
