package io.tidefs.internal.gateway.web;

import static io.tidefs.internal.gateway.web.Answer.json;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.XAttrHelper;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.web.JsonUtil;
import org.apache.hadoop.hdfs.web.resources.FsActionParam;
import org.apache.hadoop.hdfs.web.resources.GetOpParam;
import org.apache.hadoop.hdfs.web.resources.LengthParam;
import org.apache.hadoop.hdfs.web.resources.OffsetParam;
import org.apache.hadoop.hdfs.web.resources.OldSnapshotNameParam;
import org.apache.hadoop.hdfs.web.resources.SnapshotNameParam;
import org.apache.hadoop.hdfs.web.resources.XAttrEncodingParam;
import org.apache.hadoop.hdfs.web.resources.XAttrNameParam;
import org.jspecify.annotations.Nullable;

/** The operations of GET. */
final class Reads {
  private final Configuration conf;
  private final Redirects redirects;

  Reads(Configuration conf, Redirects redirects) {
    this.conf = conf;
    this.redirects = redirects;
  }

  Answer get(GetOpParam.Op op, WebCall call) throws IOException {
    if (!op.getRedirect() && !DFSUtilClient.isValidName(call.path())) {
      // Clients ask whether such a path exists, and take anything but a 404 for a failure.
      throw notFound(call.path());
    }
    ClientProtocol files = call.files();
    String path = call.path();
    return switch (op) {
      case OPEN -> redirects.open(call);
      case GETFILECHECKSUM -> redirects.checksum(call);
      case GETFILESTATUS -> json(JsonUtil.toJsonString(found(files.getFileInfo(path), path), true));
      case GETFILELINKSTATUS ->
          json(JsonUtil.toJsonString(found(files.getFileLinkInfo(path), path), true));
      case GETLINKTARGET -> Answer.path(files.getLinkTarget(path));
      case LISTSTATUS -> Listings.whole(call);
      case LISTSTATUS_BATCH -> Listings.batch(call);
      case GETCONTENTSUMMARY -> json(JsonUtil.toJsonString(files.getContentSummary(path)));
      case GETQUOTAUSAGE -> json(JsonUtil.toJsonString(files.getQuotaUsage(path)));
      case GET_BLOCK_LOCATIONS -> json(JsonUtil.toJsonString(blocks(call)));
      case GETFILEBLOCKLOCATIONS ->
          json(JsonUtil.toJsonString(DFSUtilClient.locatedBlocks2Locations(blocks(call))));
      case CHECKACCESS -> checkAccess(call);
      case GETACLSTATUS -> json(JsonUtil.toJsonString(files.getAclStatus(path)));
      case GETXATTRS -> attributes(call);
      case LISTXATTRS -> json(JsonUtil.toJsonString(files.listXAttrs(path)));
      case GETSTORAGEPOLICY -> json(JsonUtil.toJsonString(files.getStoragePolicy(path)));
      case GETALLSTORAGEPOLICY -> json(JsonUtil.toJsonString(files.getStoragePolicies()));
      case GETHOMEDIRECTORY -> Answer.path(DFSUtilClient.getHomeDirectory(conf, call.user()));
      case GETTRASHROOT -> Answer.path(DFSUtilClient.getTrashRoot(conf, call.user()));
      case GETTRASHROOTS ->
          Listings.trashRoots(call, DFSUtilClient.getTrashRoot(conf, call.user()));
      case GETSERVERDEFAULTS -> json(JsonUtil.toJsonString(files.getServerDefaults()));
      case GETSTATUS -> capacity(files.getStats());
      // What follows answers as an HDFS that has none of these things.
      case GETDELEGATIONTOKEN -> json("{\"Token\":null}");
      case GETECPOLICY -> json(JsonUtil.toJsonString(files.getErasureCodingPolicy(path)));
      case GETECPOLICIES -> json(JsonUtil.toJsonString(files.getErasureCodingPolicies()));
      case GETECCODECS ->
          json(JsonUtil.toJsonString("ErasureCodingCodecs", files.getErasureCodingCodecs()));
      case GETSNAPSHOTTABLEDIRECTORYLIST ->
          json(JsonUtil.toJsonString(files.getSnapshottableDirListing()));
      case GETSNAPSHOTLIST -> json(JsonUtil.toJsonString(files.getSnapshotListing(path)));
      case GETSNAPSHOTDIFF, GETSNAPSHOTDIFFLISTING -> snapshotDiff(call);
      default -> throw WebHdfs.unsupported(op);
    };
  }

  private static HdfsFileStatus found(@Nullable HdfsFileStatus status, String path)
      throws FileNotFoundException {
    if (status == null) {
      throw notFound(path);
    }
    return status;
  }

  private static FileNotFoundException notFound(String path) {
    return new FileNotFoundException("File does not exist: " + path);
  }

  private static LocatedBlocks blocks(WebCall call) throws IOException {
    long offset =
        call.query().get(OffsetParam.NAME, OffsetParam.DEFAULT, OffsetParam::new).getOffset();
    long length =
        call.query().get(LengthParam.NAME, LengthParam.DEFAULT, LengthParam::new).getLength();
    return call.files()
        .getBlockLocations(call.path(), offset, length < 0 ? Long.MAX_VALUE : length);
  }

  private static Answer checkAccess(WebCall call) throws IOException {
    FsAction action =
        FsAction.getFsAction(
            call.query().require(FsActionParam.NAME, FsActionParam::new).getValue());
    if (action == null) {
      throw new IllegalArgumentException("The parameter fsaction must be like rwx or r--");
    }
    call.files().checkAccess(call.path(), action);
    return Answer.EMPTY;
  }

  private static Answer attributes(WebCall call) throws IOException {
    XAttrEncodingParam encoding =
        call.query().require(XAttrEncodingParam.NAME, XAttrEncodingParam::new);
    List<String> names = call.query().all(XAttrNameParam.NAME);
    return json(
        JsonUtil.toJsonString(
            call.files()
                .getXAttrs(call.path(), names.isEmpty() ? null : XAttrHelper.buildXAttrs(names)),
            encoding.getEncoding()));
  }

  /** With no snapshots, both forms of the question get the same refusal. */
  private static Answer snapshotDiff(WebCall call) throws IOException {
    String from = call.query().get(OldSnapshotNameParam.NAME, "", Function.identity());
    String to = call.query().get(SnapshotNameParam.NAME, "", Function.identity());
    return json(JsonUtil.toJsonString(call.files().getSnapshotDiffReport(call.path(), from, to)));
  }

  private static Answer capacity(long[] stats) {
    return json(
        JsonUtil.toJsonString(
            new FsStatus(
                stats[ClientProtocol.GET_STATS_CAPACITY_IDX],
                stats[ClientProtocol.GET_STATS_USED_IDX],
                stats[ClientProtocol.GET_STATS_REMAINING_IDX])));
  }
}
