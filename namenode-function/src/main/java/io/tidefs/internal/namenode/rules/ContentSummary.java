package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Quota;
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
    Quota quota = Quotas.find(top, context.rows());
    ContentSummary total = new ContentSummary(context.permissions());
    total.add(top, key -> context.rows().get(key));
    if (context.tree().hasChildren(top)) {
      context.rows().edits().freeze(top.entry()).ifPresent(store -> total.addBelow(top, store));
    }
    return new Reply.Summary(
        total.length,
        total.files,
        total.directories,
        total.space,
        quota == null ? Quota.NONE : quota.nameLimit(),
        quota == null ? Quota.NONE : quota.spaceLimit());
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
    files++;
    length += inode.file().length();
    space += Quotas.usageOfFile(inode, blocks).space();
  }
}
