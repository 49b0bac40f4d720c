package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Fault;

/** Paths that start from an inode's id, {@code /.reserved/.inodes/ID}, as path handles do. */
final class ReservedPaths {
  private static final FsPath INODES = FsPath.parse("/.reserved/.inodes");
  private static final int ID_DEPTH = INODES.depth() + 1;

  private ReservedPaths() {}

  /** The plain path for one below {@code /.reserved}. Permissions then apply as they do to that. */
  static FsPath resolve(Tree tree, FsPath path) {
    if (!startsFromId(path)) {
      throw new Refusal(
          Fault.UNSUPPORTED,
          "TideFS does not support paths under /.reserved but raw and .inodes/ID");
    }
    FsPath[] lineage = path.lineage();
    Inode start = tree.inode(idIn(lineage[ID_DEPTH].name(), path));
    if (start == null) {
      throw Refusal.notFound(path);
    }
    FsPath plain = start.path();
    for (int depth = ID_DEPTH + 1; depth < lineage.length; depth++) {
      plain = plain.child(lineage[depth].name());
    }
    // Or a path that leads through the root to itself could be resolved many levels deep.
    if (plain.depth() > 1 && Limits.isReserved(plain.lineage()[1])) {
      throw Refusal.notFound(path);
    }
    return plain;
  }

  static boolean startsFromId(FsPath path) {
    return path.depth() >= ID_DEPTH && path.startsWith(INODES);
  }

  private static long idIn(Name name, FsPath path) {
    try {
      return Long.parseLong(name.toString());
    } catch (NumberFormatException e) {
      throw Refusal.notFound(path);
    }
  }
}
