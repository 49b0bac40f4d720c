package io.tidefs.internal.backup.hdfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.message.AclRule;
import io.tidefs.internal.protocol.message.Reply.NamedValue;
import io.tidefs.internal.protocol.message.StoragePolicy;
import io.tidefs.internal.protocol.message.XAttrName;
import io.tidefs.internal.store.row.Access;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.proto.HdfsProtos.BlockTypeProto;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.INodeSection;
import org.apache.hadoop.io.erasurecode.ErasureCodeConstants;

/** Finds what an inode has that TideFS does not. */
final class InodeChecks {
  private final Set<Finding> found = EnumSet.noneOf(Finding.class);

  private InodeChecks() {}

  static Set<Finding> of(Inode inode) {
    InodeChecks checks = new InodeChecks();
    checks.note(Finding.LONG_NAME, inode.name().length() > Limits.NAME_BYTES);
    checks.note(Finding.SYMLINKS, inode.stored().hasSymlink());
    checks.checkAccess(inode.access());
    checks.checkXattrs(inode);
    checks.checkPolicy(inode.storagePolicy());
    checks.checkFile(inode.stored().getFile());
    checks.note(
        Finding.TYPE_QUOTAS,
        inode.stored().getDirectory().getTypeQuotas().getQuotasList().stream()
            .anyMatch(quota -> quota.getQuota() >= 0));
    return checks.found;
  }

  private void checkAccess(Access access) {
    note(Finding.LARGE_ACL, access.acl().size() > Limits.ACL_RULES);
    note(
        Finding.LONG_PRINCIPAL,
        Stream.concat(
                Stream.of(access.owner(), access.group()), access.acl().stream().map(AclRule::name))
            .anyMatch(name -> name.getBytes(UTF_8).length > Limits.TEXT_BYTES));
  }

  private void checkXattrs(Inode inode) {
    inode.xattrs().forEach(attribute -> featureIn(attribute).ifPresent(found::add));
    List<NamedValue> visible = inode.visibleXattrs();
    int ordinary = 0;
    for (NamedValue attribute : visible) {
      XAttrName name = attribute.name();
      int bytes = name.local().getBytes(UTF_8).length + attribute.value().length();
      note(Finding.LARGE_XATTR, bytes > Limits.XATTR_BYTES);
      if (name.namespace() == XAttrName.Namespace.USER
          || name.namespace() == XAttrName.Namespace.TRUSTED) {
        ordinary++;
      }
    }
    note(
        Finding.MANY_XATTRS,
        ordinary > Limits.ORDINARY_XATTRS || visible.size() - ordinary > Limits.OTHER_XATTRS);
  }

  private static Optional<Finding> featureIn(NamedValue attribute) {
    return switch (attribute.name().toString()) {
      case HdfsServerConstants.CRYPTO_XATTR_ENCRYPTION_ZONE,
          HdfsServerConstants.CRYPTO_XATTR_FILE_ENCRYPTION_INFO ->
          Optional.of(Finding.ENCRYPTION);
      // The value is a length and a policy's name. One policy says to replicate.
      case HdfsServerConstants.XATTR_ERASURECODING_POLICY ->
          new String(attribute.value().toArray(), UTF_8)
                  .endsWith(ErasureCodeConstants.REPLICATION_POLICY_NAME)
              ? Optional.empty()
              : Optional.of(Finding.ERASURE_CODING);
      default ->
          attribute.name().namespace() == XAttrName.Namespace.SYSTEM
                  && !attribute.name().equals(Inode.DIRECTORY_POLICY)
              ? Optional.of(Finding.UNKNOWN)
              : Optional.empty();
    };
  }

  private void checkPolicy(int id) {
    note(Finding.PROVIDED_STORAGE, id == StoragePolicy.PROVIDED.id());
    note(Finding.UNKNOWN, id != StoragePolicy.UNSET && StoragePolicy.of(id).id() != id);
  }

  private void checkFile(INodeSection.INodeFile file) {
    note(Finding.ERASURE_CODING, file.getBlockType() == BlockTypeProto.STRIPED);
    note(Finding.MANY_BLOCKS, file.getBlocksCount() > Limits.BLOCKS);
    note(Finding.MANY_REPLICAS, file.getReplication() > Limits.REPLICATION);
    note(Finding.OPEN_FILES, file.hasFileUC());
  }

  private void note(Finding finding, boolean applies) {
    if (applies) {
      found.add(finding);
    }
  }
}
