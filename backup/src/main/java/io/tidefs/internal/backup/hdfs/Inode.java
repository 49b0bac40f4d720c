package io.tidefs.internal.backup.hdfs;

import static java.util.Objects.requireNonNullElse;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.AclRule;
import io.tidefs.internal.protocol.message.Reply.NamedValue;
import io.tidefs.internal.protocol.message.StoragePolicy;
import io.tidefs.internal.protocol.message.XAttrName;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.FileAttributes;
import io.tidefs.internal.store.row.Quota;
import io.tidefs.internal.store.row.Recovery;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.XAttr;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.fs.permission.PermissionStatus;
import org.apache.hadoop.hdfs.protocol.proto.HdfsProtos.BlockProto;
import org.apache.hadoop.hdfs.server.namenode.FSImageFormatPBINode.Loader;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.INodeSection;
import org.apache.hadoop.hdfs.server.namenode.SerialNumberManager.StringTable;

/**
 * A file or a directory of the image, in TideFS's terms.
 *
 * @param xattrs with those in which HDFS keeps features of its own
 * @param blocks with no locations, which only the DataNodes know
 */
record Inode(
    INodeSection.INode stored, Access access, List<NamedValue> xattrs, List<Block> blocks) {
  static final XAttrName DIRECTORY_POLICY =
      new XAttrName(XAttrName.Namespace.SYSTEM, "hsm.block.storage.policy.id");

  static Inode of(INodeSection.INode stored, StringTable strings) {
    INodeSection.INodeFile file = stored.getFile();
    INodeSection.INodeDirectory directory = stored.getDirectory();
    boolean isFile = stored.hasFile();
    PermissionStatus permission =
        Loader.loadPermission(isFile ? file.getPermission() : directory.getPermission(), strings);
    List<AclEntry> acl =
        Loader.loadAclEntries(isFile ? file.getAcl() : directory.getAcl(), strings);
    List<XAttr> xattrs =
        Loader.loadXAttrs(isFile ? file.getXAttrs() : directory.getXAttrs(), strings);
    return new Inode(
        stored,
        new Access(
            permission.getPermission().toShort(),
            requireNonNullElse(permission.getUserName(), ""),
            requireNonNullElse(permission.getGroupName(), ""),
            acl.stream().map(Inode::ruleOf).toList()),
        xattrs.stream().map(Inode::attributeOf).toList(),
        blocksOf(stored.getId(), file));
  }

  /** Stands in for a link, which stops the import but still has its place in a directory. */
  static Inode ofOtherKind(INodeSection.INode stored) {
    return new Inode(stored, new Access(0, "", ""), List.of(), List.of());
  }

  long id() {
    return stored.getId();
  }

  Name name() {
    return Name.wrap(stored.getName().toByteArray());
  }

  boolean isDirectory() {
    return stored.hasDirectory();
  }

  /** An open file that has no block has nothing to recover, and counts as closed. */
  boolean needsRecovery() {
    return stored.getFile().hasFileUC() && !blocks.isEmpty();
  }

  FileAttributes file() {
    INodeSection.INodeFile file = stored.getFile();
    return new FileAttributes(
        file.getModificationTime(),
        file.getAccessTime(),
        blocks.stream().mapToLong(Block::length).sum(),
        blocks.size(),
        file.getReplication(),
        file.getPreferredBlockSize(),
        file.getStoragePolicyID(),
        needsRecovery() ? Recovery.HOLDER : null);
  }

  /** What it counts against a space quota. */
  long space() {
    return blocks.isEmpty() ? 0 : Quota.Usage.ofFile(file(), lastBlock()).space();
  }

  Block lastBlock() {
    return blocks.get(blocks.size() - 1);
  }

  /** The id of its own storage policy. */
  int storagePolicy() {
    for (NamedValue attribute : xattrs) {
      if (attribute.name().equals(DIRECTORY_POLICY)) {
        return attribute.value().toArray()[0];
      }
    }
    return isDirectory() ? StoragePolicy.UNSET : stored.getFile().getStoragePolicyID();
  }

  /** Those that some user can see. */
  List<NamedValue> visibleXattrs() {
    return xattrs.stream()
        .filter(attribute -> attribute.name().namespace() != XAttrName.Namespace.SYSTEM)
        .toList();
  }

  private static List<Block> blocksOf(long id, INodeSection.INodeFile file) {
    List<Block> blocks = new ArrayList<>(file.getBlocksCount());
    for (BlockProto block : file.getBlocksList()) {
      boolean isLast = blocks.size() == file.getBlocksCount() - 1;
      blocks.add(
          new Block(
              id,
              blocks.size(),
              block.getBlockId(),
              block.getGenStamp(),
              block.getNumBytes(),
              !(isLast && file.hasFileUC()),
              List.of()));
    }
    return blocks;
  }

  private static AclRule ruleOf(AclEntry entry) {
    return new AclRule(
        AclRule.Scope.valueOf(entry.getScope().name()),
        AclRule.Type.valueOf(entry.getType().name()),
        requireNonNullElse(entry.getName(), ""),
        bitsOf(entry.getPermission()));
  }

  private static int bitsOf(FsAction action) {
    return new FsPermission(FsAction.NONE, FsAction.NONE, action).toShort();
  }

  private static NamedValue attributeOf(XAttr xattr) {
    return new NamedValue(
        new XAttrName(XAttrName.Namespace.valueOf(xattr.getNameSpace().name()), xattr.getName()),
        xattr.getValue() == null ? Bytes.EMPTY : Bytes.copyOf(xattr.getValue()));
  }
}
