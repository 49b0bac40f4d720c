package io.tidefs.internal.namenode.rules;

import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.LeaseRenewal;
import io.tidefs.internal.store.row.OpenFile;
import io.tidefs.internal.store.row.Recovery;
import java.time.Duration;

/** Who may write a file, and how it is taken from a writer that has gone. */
final class Leases {
  private Leases() {}

  static Reply.Done renew(Context context, Request.RenewLease request) {
    Rows rows = context.rows();
    rows.edits().put(new LeaseRenewal(Limits.storable("a client", request.holder()), rows.now()));
    return new Reply.Done();
  }

  static Reply.Flag recover(Context context, Request.RecoverLease request) {
    Inode inode = context.resolveToChange(request.path()).requireFile();
    if (inode.file().isOpen()) {
      context.permissions().require(inode, Permissions.WRITE);
      inode = revoke(context.tree(), inode, Limits.storable("a client", request.requester()));
    }
    return new Reply.Flag(!inode.file().isOpen());
  }

  /** Needs no permission, as it judges for itself whether the time has come. */
  static Reply.Done recoverAbandoned(Context context, Request.RecoverAbandoned request) {
    Tree tree = context.tree();
    Inode inode = tree.inode(request.fileId());
    if (inode == null || inode.isDirectory() || !inode.file().isOpen()) {
      // The reaper may be a long time coming to it, and until then the shim would keep asking.
      context.rows().edits().delete(new Recovery.Id(request.fileId()));
    } else if (inode.file().isInRecovery() || hasLapsed(tree, inode, OpenFile.HARD_LIMIT)) {
      revoke(tree, inode, Recovery.HOLDER);
    }
    return new Reply.Done();
  }

  static Inode requireHeld(Inode inode, String holder) {
    if (inode.isDirectory()
        || inode.file().isInRecovery()
        || !holder.equals(inode.file().holder())) {
      throw new Refusal(Fault.LEASE_LOST, inode.path() + " is not open for writing by " + holder);
    }
    return inode;
  }

  /** Returns the file closed, having taken it from a writer that is past the soft limit. */
  static Inode requireClosed(Context context, Inode inode, String claimant) {
    if (!inode.file().isOpen()) {
      return inode;
    }
    Tree tree = context.tree();
    Recovery recovery = tree.recoveryOf(inode);
    String holder = recovery == null ? tree.leaseOn(inode).holder() : recovery.requester();
    if (holder.equals(claimant)
        || (recovery == null && !hasLapsed(tree, inode, OpenFile.SOFT_LIMIT))) {
      throw new Refusal(Fault.BEING_WRITTEN, inode.path() + " is being written by " + holder);
    }
    Inode revoked = revoke(tree, inode, holder);
    if (revoked.file().isOpen()) {
      throw new Refusal(
          Fault.BEING_RECOVERED, inode.path() + " is being recovered. Try again later.");
    }
    return revoked;
  }

  private static boolean hasLapsed(Tree tree, Inode inode, Duration limit) {
    OpenFile lease = tree.leaseOn(inode);
    return lease.hasLapsed(limit, tree.rows().get(lease.renewal()), tree.rows().now());
  }

  /** Closes the file if its length is known, and else sees to it that DataNodes find that out. */
  private static Inode revoke(Tree tree, Inode inode, String requester) {
    long now = tree.rows().now();
    Block last = tree.lastBlock(inode);
    if (last == null || last.sealed()) {
      return tree.update(inode, inode.file().closedAt(now));
    }
    Recovery underWay = tree.recoveryOf(inode);
    if (underWay == null) {
      return BlockRecovery.begin(tree, inode, last, Recovery.UNCUT, requester);
    }
    // Callers poll, and would abort every attempt if each call began another.
    if (underWay.isOverdue(now)) {
      tree.rows().edits().put(underWay.nextAttempt(now));
    }
    return inode;
  }
}
