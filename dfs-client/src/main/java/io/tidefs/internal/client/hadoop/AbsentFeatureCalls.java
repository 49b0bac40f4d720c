package io.tidefs.internal.client.hadoop;

import static io.tidefs.internal.client.hadoop.Session.path;

import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.BatchedRemoteIterator.BatchedEntries;
import org.apache.hadoop.fs.BatchedRemoteIterator.BatchedListEntries;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotDirectoryException;
import org.apache.hadoop.ha.HAServiceProtocol.HAServiceState;
import org.apache.hadoop.hdfs.protocol.CacheDirectiveEntry;
import org.apache.hadoop.hdfs.protocol.CacheDirectiveInfo;
import org.apache.hadoop.hdfs.protocol.CachePoolEntry;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ECBlockGroupStats;
import org.apache.hadoop.hdfs.protocol.ECTopologyVerifierResult;
import org.apache.hadoop.hdfs.protocol.EncryptionZone;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.RollingUpgradeAction;
import org.apache.hadoop.hdfs.protocol.RollingUpgradeInfo;
import org.apache.hadoop.hdfs.protocol.SnapshotDiffReport;
import org.apache.hadoop.hdfs.protocol.SnapshotDiffReportListing;
import org.apache.hadoop.hdfs.protocol.SnapshotStatus;
import org.apache.hadoop.hdfs.protocol.SnapshottableDirectoryStatus;
import org.apache.hadoop.hdfs.protocol.ZoneReencryptionStatus;
import org.apache.hadoop.hdfs.security.token.block.DataEncryptionKey;
import org.apache.hadoop.hdfs.security.token.delegation.DelegationTokenIdentifier;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.token.Token;
import org.jspecify.annotations.Nullable;

/**
 * The calls of {@code ClientProtocol} that ask about what TideFS does not have. Programs make them
 * all the time, and get the answers of an HDFS where those features are not in use.
 */
@SuppressWarnings("DoNotCallSuggester") // Some always throw, and the protocol still calls them.
final class AbsentFeatureCalls {
  private final Session session;

  AbsentFeatureCalls(Session session) {
    this.session = session;
  }

  public SnapshottableDirectoryStatus @Nullable [] getSnapshottableDirListing() {
    return null;
  }

  /** Its proper type is not in Hadoop 3.3, where naming it would keep this class from loading. */
  public Object[] getSnapshotListing(String src) throws IOException {
    RemoteException refusal = notSnapshottable(src);
    if (!path(src).isRoot()) {
      throw refusal;
    }
    return new SnapshotStatus[0];
  }

  public SnapshotDiffReport getSnapshotDiffReport(String src, String from, String to)
      throws IOException {
    throw notSnapshottable(src);
  }

  public SnapshotDiffReportListing getSnapshotDiffReportListing(
      String src, String from, String to, byte[] startPath, int index) throws IOException {
    throw notSnapshottable(src);
  }

  public @Nullable ErasureCodingPolicy getErasureCodingPolicy(String src) throws IOException {
    session.readable(src);
    return null;
  }

  public ErasureCodingPolicyInfo[] getErasureCodingPolicies() {
    return new ErasureCodingPolicyInfo[0];
  }

  public Map<String, String> getErasureCodingCodecs() {
    return Map.of();
  }

  public ECBlockGroupStats getECBlockGroupStats() {
    return new ECBlockGroupStats(0, 0, 0, 0, 0);
  }

  public ECTopologyVerifierResult getECTopologyResultForPolicies(String @Nullable ... names)
      throws IOException {
    requireSuperuser();
    if (names != null && names.length > 0) {
      throw Faults.exception(
          Fault.ILLEGAL_ARGUMENT, "There is no erasure coding policy " + names[0]);
    }
    return new ECTopologyVerifierResult(true, "No erasure coding policy is enabled.");
  }

  /** The path need not exist. */
  public @Nullable EncryptionZone getEZForPath(String src) throws IOException {
    session.call(new Request.Inspect(path(src)));
    return null;
  }

  /** Only an encryption zone would be a root of its own. */
  public Path getEnclosingRoot(String src) throws IOException {
    session.call(new Request.Inspect(path(src)));
    return new Path(Path.SEPARATOR);
  }

  public BatchedEntries<EncryptionZone> listEncryptionZones(long afterId) throws IOException {
    requireSuperuser();
    return none();
  }

  public BatchedEntries<ZoneReencryptionStatus> listReencryptionStatus(long afterId)
      throws IOException {
    requireSuperuser();
    return none();
  }

  public @Nullable DataEncryptionKey getDataEncryptionKey() {
    return null;
  }

  public BatchedEntries<CachePoolEntry> listCachePools(@Nullable String afterName) {
    return none();
  }

  public BatchedEntries<CacheDirectiveEntry> listCacheDirectives(
      long afterId, @Nullable CacheDirectiveInfo filter) throws IOException {
    if (filter != null && filter.getId() != null) {
      throw new RemoteException(
          "org.apache.hadoop.fs.InvalidRequestException",
          "There is no cache directive " + filter.getId());
    }
    return none();
  }

  /** Job submission asks, and without Kerberos expects no token. */
  public @Nullable Token<DelegationTokenIdentifier> getDelegationToken(@Nullable Text renewer) {
    return null;
  }

  /** Stock HDFS refuses to create symbolic links, so no path is one. */
  public String getLinkTarget(String src) throws IOException {
    if (session.call(new Request.Stat(path(src), false)).status() == null) {
      throw Faults.notFound(src);
    }
    throw Faults.exception(Fault.REFUSED, src + " is not a symbolic link");
  }

  /** Whether the last upgrade has been finalized. */
  public boolean upgradeStatus() {
    return true;
  }

  public @Nullable RollingUpgradeInfo rollingUpgrade(RollingUpgradeAction action)
      throws IOException {
    if (action != RollingUpgradeAction.QUERY) {
      throw Faults.unsupported("rollingUpgrade " + action);
    }
    requireSuperuser();
    return null;
  }

  public HAServiceState getHAServiceState() throws IOException {
    throw new RemoteException(
        "org.apache.hadoop.ha.ServiceFailedException", "TideFS has no active and no standby");
  }

  public DatanodeInfo[] getSlowDatanodeReport() {
    return new DatanodeInfo[0];
  }

  private void requireSuperuser() throws IOException {
    session.call(new Request.CheckSuperuser());
  }

  private RemoteException notSnapshottable(String src) throws IOException {
    if (!session.readable(src).directory()) {
      return new RemoteException(
          PathIsNotDirectoryException.class.getName(), src + " is not a directory");
    }
    return new RemoteException(
        "org.apache.hadoop.hdfs.protocol.SnapshotException",
        "Directory is not a snapshottable directory: " + src + ". TideFS has no snapshots.");
  }

  private static <T> BatchedEntries<T> none() {
    return new BatchedListEntries<>(List.of(), false);
  }
}
