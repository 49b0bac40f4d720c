package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.FileAttributes;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Adds up a subtree, as {@code du} and {@code count} do. */
final class ContentSummary {
  // A summary is exact up to this size. Beyond it, as in HDFS, writers are let back in meanwhile.
  private static final int FROZEN_INODES = 5000;

  private final Permissions permissions;
  private long length;
  private long files;
  private long directories;
  private long space;

  private ContentSummary(Permissions permissions) {
    this.permissions = permissions;
  }

  static Reply.Summary summarize(Context context, Request.Summarize request) {
    Inode top = context.resolve(request.path()).requireTarget();
    ContentSummary total = new ContentSummary(context.permissions());
    total.add(top, key -> context.rows().get(key));
    if (context.tree().hasChildren(top)) {
      context.rows().edits().freeze(top.entry()).ifPresent(store -> total.addBelow(top, store));
    }
    return new Reply.Summary(total.length, total.files, total.directories, total.space);
  }

  private void addBelow(Inode top, Transaction store) {
    SubtreeWalk.visit(
        store,
        top,
        (parent, child) -> {
          add(child, key -> store.read(key, Lock.NONE));
          if (files + directories == FROZEN_INODES) {
            store.rollback();
          }
        });
  }

  private void add(Inode inode, Function<Block.Id, @Nullable Block> blocks) {
    if (inode.isDirectory()) {
      permissions.require(inode, Permissions.READ | Permissions.EXECUTE);
      directories++;
      return;
    }
    FileAttributes file = inode.file();
    files++;
    length += file.length();
    long charged = file.length();
    Block last =
        file.isOpen() && file.blockCount() > 0
            ? blocks.apply(inode.blockKey(file.blockCount() - 1))
            : null;
    if (last != null && !last.sealed()) {
      // A block that is being written is charged as if it were full.
      charged += file.blockSize() - last.length();
    }
    space += charged * file.replication();
  }
}
