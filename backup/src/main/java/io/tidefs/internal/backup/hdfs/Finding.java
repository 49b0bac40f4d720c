package io.tidefs.internal.backup.hdfs;

/** What there can be to say about an image. An obstacle stops the import, and a note does not. */
enum Finding {
  RUNNING("The NameNode is running", "Save its namespace, and stop it."),
  EDITS(
      "Edits are not in the image",
      "Start the NameNode, run `hdfs dfsadmin -safemode enter` and `-saveNamespace`, and stop it."),
  UPGRADE("An upgrade has not been finalized", "Finalize it, or roll it back."),
  SNAPSHOTS("Snapshots", "Copy what you need out of them, and delete them."),
  ERASURE_CODING(
      "Erasure coding", "Copy the files to replicated ones, and unset the directories' policies."),
  ENCRYPTION("Encryption zones and their files", "Copy the files out, and delete the zones."),
  SYMLINKS("Symbolic links", "Delete them."),
  PROVIDED_STORAGE("The storage policy PROVIDED", "Copy the files into HDFS's own storage."),
  TYPE_QUOTAS(
      "Quotas by storage type", "Clear them with `hdfs dfsadmin -clrSpaceQuota -storageType`."),
  CACHE_POOLS("Cache pools", "Remove them with `hdfs cacheadmin -removePool`."),
  LONG_NAME("Names of over " + Limits.NAME_BYTES + " bytes", "Rename them."),
  LONG_PATH(
      "Directories whose children's paths could pass " + Limits.PATH_CHARS + " characters",
      "Move them nearer to the root."),
  LONG_PRINCIPAL(
      "Owners, groups or names in ACLs of over " + Limits.TEXT_BYTES + " bytes", "Change them."),
  LARGE_ACL("ACLs of over " + Limits.ACL_RULES + " entries", "Shorten them."),
  LARGE_XATTR("Extended attributes of over " + Limits.XATTR_BYTES + " bytes", "Remove them."),
  MANY_XATTRS(
      "Inodes with over %s user and trusted attributes, or %s others"
          .formatted(Limits.ORDINARY_XATTRS, Limits.OTHER_XATTRS),
      "Remove some."),
  MANY_BLOCKS("Files of over " + Limits.BLOCKS + " blocks", "Copy them with a larger block size."),
  MANY_REPLICAS("Replication above " + Limits.REPLICATION, "Lower it."),
  MANY_CHILDREN("Directories of over " + Limits.CHILDREN + " children", "Split them."),
  UNKNOWN("Features that this release does not know", "Use a newer TideFS."),
  DAMAGE("The image contradicts itself", "Have the NameNode save a new one."),

  OPEN_FILES(
      false,
      "Files are open for writing",
      "They will be closed with what was flushed, once the DataNodes have joined."),
  UNSEEN_EDITS(
      false,
      "No edit log follows the image",
      "Any change after it is left behind. To have that checked, name their directory with --edits."),
  UNCHECKED(false, "The image has no .md5 file", "Damage to it may go unnoticed."),
  SNAPSHOTTABLE(false, "Directories allow snapshots", "They become ordinary ones."),
  UNREACHABLE(false, "No path leads to these inodes", "They are left out."),
  TOKENS(false, "Delegation tokens", "They are left out: TideFS has only simple authentication.");

  final boolean isObstacle;
  final String subject;
  final String advice;

  Finding(String subject, String advice) {
    this(true, subject, advice);
  }

  Finding(boolean isObstacle, String subject, String advice) {
    this.isObstacle = isObstacle;
    this.subject = subject;
    this.advice = advice;
  }
}
