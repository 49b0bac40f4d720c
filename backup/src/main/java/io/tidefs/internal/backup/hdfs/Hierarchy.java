package io.tidefs.internal.backup.hdfs;

import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Quota;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.INodeDirectorySection.DirEntry;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.INodeReferenceSection.INodeReference;
import org.apache.hadoop.thirdparty.protobuf.Parser;

/**
 * Which inode lies in which directory, and what each directory holds. An image keeps that apart
 * from the inodes and in another order, so it is indexed on disk.
 */
final class Hierarchy {
  static final long NO_PARENT = 0;

  private static final String CHILD_LISTS = "INODE_DIR";
  private static final String REFERENCES = "INODE_REFERENCE";

  // What is known of a directory that has children.
  private static final int LISTED_CHILDREN = 0;
  private static final int CHILDREN = 1;
  private static final int CHILDRENS_SPACE = 2;
  private static final int NAME_CHARS = 3;
  private static final int NAMES_BELOW = 4;
  private static final int SPACE_BELOW = 5;
  private static final int IS_REACHABLE = 6;
  private static final int COLUMNS = 7;

  private final LongTable parents;
  private final LongTable directories;
  private final Findings findings;

  Hierarchy(Image image, Path scratch, Findings findings) throws IOException {
    this.findings = findings;
    AtomicLong lists = new AtomicLong();
    AtomicLong children = new AtomicLong();
    Parser<DirEntry> parser = DirEntry.parser();
    image.forEach(
        CHILD_LISTS,
        null,
        parser,
        list -> {
          lists.incrementAndGet();
          children.addAndGet((long) list.getChildrenCount() + list.getRefChildrenCount());
        });
    parents = new LongTable(scratch, children.get(), 1);
    directories = new LongTable(scratch, lists.get(), COLUMNS);
    LongTable referents = referents(image, scratch);
    image.forEach(
        CHILD_LISTS,
        null,
        parser,
        list -> {
          list.getChildrenList().forEach(child -> link(list.getParent(), child));
          list.getRefChildrenList()
              .forEach(index -> link(list.getParent(), referents.get(index + 1L, 0)));
        });
  }

  /** An inode that was renamed under a snapshot is listed by reference, even once that is gone. */
  private static LongTable referents(Image image, Path scratch) throws IOException {
    AtomicLong count = new AtomicLong();
    image.forEach(REFERENCES, null, INodeReference.parser(), each -> count.incrementAndGet());
    LongTable referents = new LongTable(scratch, count.getAndSet(0), 1);
    image.forEach(
        REFERENCES,
        null,
        INodeReference.parser(),
        each -> referents.add(count.incrementAndGet(), 0, each.getReferredId()));
    return referents;
  }

  private void link(long parent, long child) {
    if (parent <= 0 || child <= 0 || child == Entry.ROOT_ID || parents.contains(child)) {
      // With snapshots, a directory that has been deleted can still list an inode that has moved.
      if (!findings.has(Finding.SNAPSHOTS)) {
        findings.add(Finding.DAMAGE, "directory " + parent + " cannot hold inode " + child);
      }
    } else {
      parents.add(child, 0, parent);
      directories.add(parent, LISTED_CHILDREN, 1);
    }
  }

  long parentOf(long inode) {
    return parents.get(inode, 0);
  }

  /** To be told of every inode. */
  void count(Inode inode) {
    long parent = parentOf(inode.id());
    if (parent != NO_PARENT) {
      directories.add(parent, CHILDREN, 1);
      directories.add(parent, CHILDRENS_SPACE, inode.space());
    }
    if (directories.contains(inode.id()) && inode.isDirectory()) {
      directories.add(inode.id(), NAME_CHARS, inode.name().toString().length() + 1L);
    }
  }

  /** To follow the last {@link #count}, and to come before any of the questions below. */
  void addUp() {
    directories.forEachId(this::addUp);
  }

  boolean isReachable(long inode) {
    return inode == Entry.ROOT_ID || directories.get(parentOf(inode), IS_REACHABLE) != 0;
  }

  int childCount(long directory) {
    return Math.toIntExact(directories.get(directory, CHILDREN));
  }

  Quota.Usage usageOf(long directory) {
    return new Quota.Usage(
        1 + directories.get(directory, NAMES_BELOW), directories.get(directory, SPACE_BELOW));
  }

  /** From the inode up to the root, or as far as that leads. It ends even if it goes round. */
  void forEachAncestorAndSelf(long inode, LongConsumer action) {
    long id = inode;
    for (int depth = 0; id != NO_PARENT && depth <= Limits.PATH_CHARS; depth++) {
      action.accept(id);
      id = parentOf(id);
    }
  }

  private void addUp(long directory) {
    long children = directories.get(directory, CHILDREN);
    long space = directories.get(directory, CHILDRENS_SPACE);
    if (children != directories.get(directory, LISTED_CHILDREN)
        || directories.get(directory, NAME_CHARS) == 0) {
      findings.add(Finding.DAMAGE, "directory " + directory + " or a child of it is missing");
    }
    if (children > Limits.CHILDREN) {
      findings.add(Finding.MANY_CHILDREN, directory);
    }
    AtomicLong pathChars = new AtomicLong();
    forEachAncestorAndSelf(
        directory,
        ancestor -> {
          directories.add(ancestor, NAMES_BELOW, children);
          directories.add(ancestor, SPACE_BELOW, space);
          pathChars.addAndGet(directories.get(ancestor, NAME_CHARS));
          if (ancestor == Entry.ROOT_ID) {
            directories.add(directory, IS_REACHABLE, 1);
          }
        });
    if (pathChars.get() + Limits.NAME_BYTES > Limits.PATH_CHARS) {
      findings.add(Finding.LONG_PATH, directory);
    }
  }
}
