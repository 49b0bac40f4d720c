package io.tidefs.internal.fsck;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Reply.NamedValue;
import io.tidefs.internal.protocol.message.XAttrName;
import io.tidefs.internal.store.row.Access;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileName;
import io.tidefs.internal.store.row.Marks;
import io.tidefs.internal.store.row.OpenFile;
import io.tidefs.internal.store.row.Orphan;
import io.tidefs.internal.store.row.XAttrRow;
import org.junit.jupiter.api.Test;

class NamespaceDamageTest extends Fixture {
  @Test
  void openFilesAndHalfReapedSubtreesAreNormal() {
    Entry open = create(c, "open", 0, "writer");
    Block unfinished = newBlock(open.id(), 0).withLength(0, false);
    put(unfinished, OwnerCheck.ownerOf(unfinished), open.with(open.file().withBlocks(1, 0)));
    Entry buried = create(a, "buried", 2, null);
    unlink(a);
    put(Orphan.of(a), Orphan.of(buried));
    Block freed = block(buried, 0);
    delete(buried.key(), new FileName.Id(buried.id()), freed.key(), new BlockOwner.Id(freed.id()));
    put(new DeadReplica("dn1", freed.id(), 1001), new DeadReplica("dn2", freed.id(), 1001));
    assertSound();
  }

  @Test
  void wrongChildCounts() {
    addChildren(b.id(), -1);
    addChildren(c.id(), 7);
    assertRepairs("wrong-child-count /a/b", "wrong-child-count /c");
    assertThat(contents(b).childCount()).isOne();
  }

  @Test
  void missingContentsRows() {
    delete(new Contents.Id(a.id()), new Contents.Id(root.id()));
    assertRepairs("missing-contents /", "missing-contents /a");
  }

  @Test
  void aContentsRowThatPointsElsewhere() {
    put(contents(b).movedTo(b.movedTo(c.id(), Name.of("x"))));
    assertRepairs("wrong-contents /a/b");
  }

  @Test
  void aStrayContentsRow() {
    unlink(c);
    assertRepairs("stray-contents /c");
    assertThat(contents(c)).isNull();
  }

  @Test
  void aLostRoot() {
    delete(Entry.ROOT);
    assertRepairs("unreachable /");
    assertThat(get(Entry.ROOT)).isEqualTo(root);
  }

  @Test
  void aDirectoryWithNoEntry() {
    delete(a.key());
    assertRepairs("wrong-child-count /", "unreachable /a");
    assertThat(lookUp("/lost+found/inode-" + a.id() + "/b/f")).isEqualTo(f);
    assertThat(lookUp("/lost+found").access()).isEqualTo(new Access(0700, "root", "supergroup"));
  }

  @Test
  void childrenOfADirectoryWithNoRowsAtAll() {
    unlink(b);
    delete(new Contents.Id(b.id()));
    assertRepairs("unreachable");
    assertThat(lookUp("/lost+found/inode-" + b.id() + "/f")).isEqualTo(f);
  }

  @Test
  void anEntryBesideTheRoot() {
    unlink(f);
    put(f.movedTo(0, f.name()), new FileName(f.id(), 0, f.name()));
    assertRepairs("unreachable <inode 0>/f");
    assertThat(lookUp("/lost+found/inode-" + f.id()).access()).isEqualTo(ALICE);
  }

  @Test
  void aLostAndFoundThatOthersCanReadIsNotUsed() {
    mkdir(root, "lost+found");
    unlink(b);
    assertRepairs("unreachable /a/b");
    assertThat(lookUp("/lost+found.1/inode-" + b.id() + "/f")).isEqualTo(f);
  }

  @Test
  void aCycle() {
    rename(a, b);
    assertRepairs("cycle <inode " + b.id() + ">/a/b/a");
    assertThat(lookUp("/lost+found/inode-" + a.id() + "/b/f")).isEqualTo(f);
  }

  @Test
  void aCycleThatOnlyTheEntriesShow() {
    delete(a.key());
    put(a.movedTo(a.id(), a.name()));
    assertThat(run(false).findings()).anyMatch(each -> each.problem() == Problem.CYCLE);
    assertThat(run(true).sound()).isTrue();
    assertThat(lookUp("/lost+found/inode-" + a.id() + "/b/f")).isEqualTo(f);
  }

  @Test
  void inodesWithTwoEntries() {
    Entry empty = create(a, "empty", 0, null);
    put(
        b.movedTo(c.id(), b.name()),
        f.movedTo(c.id(), f.name()),
        empty.movedTo(c.id(), empty.name()));
    addChildren(c.id(), 3);
    assertRepairs("duplicate-entry /c/b", "duplicate-entry /c/f", "duplicate-entry /c/empty");
    assertThat(lookUp("/a/b/f")).isEqualTo(f);
    assertThat(lookUp("/c/empty").id()).isNotEqualTo(empty.id());
  }

  @Test
  void ofTwoEntriesTheOneInADeletedSubtreeGoes() {
    put(b.movedTo(c.id(), b.name()));
    addChildren(c.id(), 1);
    unlink(a);
    put(Orphan.of(a));
    assertRepairs("duplicate-entry /a/b");
    assertThat(lookUp("/c/b/f")).isEqualTo(f);
  }

  @Test
  void aLostExtendedAttribute() {
    NamedValue kept = new NamedValue(new XAttrName(XAttrName.Namespace.USER, "a"), Bytes.EMPTY);
    put(b.with(Marks.NONE.withXAttrs(2, false)), new XAttrRow(b.id(), 1, kept));
    assertRepairs("missing-xattr /a/b");
    assertThat(all(XAttrRow.TABLE)).containsExactly(new XAttrRow(b.id(), 0, kept));
  }

  @Test
  void extendedAttributesThatNoEntryCounts() {
    NamedValue value = new NamedValue(new XAttrName(XAttrName.Namespace.USER, "a"), Bytes.EMPTY);
    put(
        b.with(Marks.NONE.withXAttrs(1, false)),
        new XAttrRow(b.id(), 0, value),
        new XAttrRow(b.id(), 5, value),
        new XAttrRow(f.id(), 0, value),
        new XAttrRow(newId(Counter.INODE_IDS), 0, value));
    assertRepairs("stray-xattr /a/b", "stray-xattr /a/b/f", "stray-xattr");
    assertThat(all(XAttrRow.TABLE)).containsExactly(new XAttrRow(b.id(), 0, value));
  }

  @Test
  void aLiveInodeInTheReapersQueue() {
    put(Orphan.of(b));
    assertRepairs("stray-orphan /a/b");
  }

  @Test
  void missingAndStrayOpenFileRows() {
    Entry open = create(c, "open", 0, "writer");
    delete(new OpenFile.Id(open.id()));
    put(new OpenFile(f.id(), "writer", 0, 0));
    assertRepairs("missing-open-file /c/open", "stray-open-file /a/b/f");
    assertThat(all(OpenFile.TABLE)).map(OpenFile::fileId).containsExactly(open.id());
  }

  @Test
  void missingAndStrayFileNameRows() {
    delete(new FileName.Id(f.id()));
    put(new FileName(newId(Counter.INODE_IDS), c.id(), Name.of("gone")));
    assertRepairs("missing-file-name /a/b/f", "stray-file-name /c/gone");
    assertThat(all(FileName.TABLE)).containsExactly(FileName.of(f));
  }

  @Test
  void countersAreRaisedBeforeARepairTakesAnId() {
    put(
        new Counter(Counter.INODE_IDS, f.id()),
        new Counter(Counter.BLOCK_IDS, block(f, 1).id()),
        new Counter(Counter.VOLUME_NUMBERS, 3));
    unlink(b);
    assertRepairs("counter-behind", "counter-behind", "counter-behind", "unreachable /a/b");
    assertThat(lookUp("/lost+found").id()).isGreaterThan(f.id());
  }
}
