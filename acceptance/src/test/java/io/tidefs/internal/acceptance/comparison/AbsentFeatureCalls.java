package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.protocol.CacheDirectiveInfo;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.RollingUpgradeAction;
import org.apache.hadoop.io.Text;

/** Questions about the features that TideFS lacks, and that the reference does not use. */
final class AbsentFeatureCalls {
  private interface Asker {
    Object ask(ClientProtocol nameNode, String path) throws IOException;
  }

  record Question(String name, Asker asker) {}

  private static final CacheDirectiveInfo ANY = new CacheDirectiveInfo.Builder().build();
  private static final CacheDirectiveInfo FIRST =
      new CacheDirectiveInfo.Builder().setId(1L).build();

  private static final Question SNAPSHOTS =
      new Question("getSnapshotListing", ClientProtocol::getSnapshotListing);

  private static final List<Question> ABOUT_A_PATH =
      List.of(
          new Question("getEZForPath", ClientProtocol::getEZForPath),
          new Question("getEnclosingRoot", ClientProtocol::getEnclosingRoot),
          new Question("getErasureCodingPolicy", ClientProtocol::getErasureCodingPolicy),
          new Question("getLinkTarget", ClientProtocol::getLinkTarget),
          new Question("getFileLinkInfo", ClientProtocol::getFileLinkInfo),
          new Question("getPreferredBlockSize", ClientProtocol::getPreferredBlockSize));

  static final List<Question> ABOUT_THE_CLUSTER =
      List.of(
          new Question("getSnapshottableDirListing", (n, path) -> n.getSnapshottableDirListing()),
          new Question(
              "getECBlockGroupStats",
              (n, path) -> n.getECBlockGroupStats().getBytesInFutureBlockGroups()),
          new Question("getECTopologyResult", (n, path) -> n.getECTopologyResultForPolicies("x")),
          new Question("listEncryptionZones", (n, path) -> n.listEncryptionZones(0).size()),
          new Question("listReencryptionStatus", (n, path) -> n.listReencryptionStatus(0).size()),
          new Question("getDataEncryptionKey", (n, path) -> n.getDataEncryptionKey()),
          new Question("listCachePools", (n, path) -> n.listCachePools("").size()),
          new Question("listCacheDirectives", (n, path) -> n.listCacheDirectives(0, ANY).size()),
          new Question("find a directive", (n, path) -> n.listCacheDirectives(0, FIRST).size()),
          new Question("getDelegationToken", (n, path) -> n.getDelegationToken(new Text("yarn"))),
          new Question("upgradeStatus", (n, path) -> n.upgradeStatus()),
          new Question("rollingUpgrade", (n, path) -> n.rollingUpgrade(RollingUpgradeAction.QUERY)),
          new Question("getHAServiceState", (n, path) -> n.getHAServiceState()),
          new Question(
              "getDatanodeReport",
              (n, path) -> n.getDatanodeReport(DatanodeReportType.LIVE).length),
          new Question("getSlowDatanodeReport", (n, path) -> n.getSlowDatanodeReport()));

  private AbsentFeatureCalls() {}

  static Call aboutAPath(Picker pick) {
    // Below a file, the two refuse to list snapshots with different exceptions.
    return pick.chance(15)
        ? ask(pick.user(), SNAPSHOTS, pick.from(pick.tree().paths(status -> true)))
        : ask(pick.user(), pick.from(ABOUT_A_PATH), pick.existing());
  }

  /** Null is the right answer to most of them, so it does not count as a refusal. */
  static Call ask(User user, Question question, String path) {
    return Call.asking(
        new Caller(user, Via.PROTOCOL),
        "%s(%s)".formatted(question.name(), path),
        side -> new Object[] {question.asker().ask(side.nameNode(user), path)});
  }

  static Call trashRoot(User user, String path) {
    return Call.asking(
        new Caller(user, Via.FILE_SYSTEM),
        "getTrashRoot(%s)".formatted(path),
        side -> side.fileSystem(user).getTrashRoot(new Path(path)).toUri().getPath());
  }
}
