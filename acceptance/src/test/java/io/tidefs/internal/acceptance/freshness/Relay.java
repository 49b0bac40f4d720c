package io.tidefs.internal.acceptance.freshness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.security.AccessControlException;

/**
 * One client changes a small tree, and after each change the others have to see it at once. They
 * have all read the state before the change, so each check meets a cache that could be stale.
 */
final class Relay {
  private static final FsPermission OPEN = new FsPermission("755");
  private static final FsPermission SHUT = new FsPermission("700");

  private final Path top;
  private final Path directory;
  private final Path file;
  private final FileSystem writer;
  private final List<FileSystem> readers;

  private interface Check {
    void by(FileSystem reader) throws IOException;
  }

  /** The readers must not be the superuser, whom no mode shuts out. */
  Relay(Path directory, FileSystem writer, List<FileSystem> readers) throws IOException {
    this.top = directory.getParent().getParent();
    this.directory = directory;
    this.file = new Path(directory, "file");
    this.writer = writer;
    this.readers = readers;
    writer.mkdirs(directory, OPEN);
  }

  void round(int round) throws IOException {
    createAndCount(round);
    changeAttributes(round);
    shutAnAncestor();
    moveAnAncestorThereAndBack();
    writer.delete(file, false);
    everyReader(
        reader -> {
          assertThat(reader.exists(file)).as("%s after its deletion", file).isFalse();
          assertThat(reader.listStatus(directory)).isEmpty();
          assertThat(children(reader.getFileStatus(directory))).isZero();
        });
  }

  /** Reads what the rounds change, whatever its state, so that cache fills race with the writes. */
  void browse(FileSystem reader) throws IOException {
    try {
      reader.getFileStatus(directory);
      reader.listStatus(directory.getParent());
      reader.listStatus(directory);
      reader.getFileStatus(file);
    } catch (FileNotFoundException | AccessControlException midRound) {
      // The tree is moved away, shut or empty just now.
    }
  }

  private void createAndCount(int round) throws IOException {
    writer.setTimes(directory, round, -1);
    everyReader(
        reader ->
            assertThat(reader.getFileStatus(directory).getModificationTime()).isEqualTo(round));

    long before = System.currentTimeMillis();
    ContractTestUtils.createFile(writer, file, false, new byte[round]);
    everyReader(
        reader -> {
          assertThat(reader.getFileStatus(file).getLen()).isEqualTo(round);
          assertThat(reader.listStatus(directory))
              .extracting(FileStatus::getLen)
              .containsExactly((long) round);
          for (FileStatus parent :
              List.of(
                  reader.getFileStatus(directory), reader.listStatus(directory.getParent())[0])) {
            assertThat(parent.getModificationTime()).isGreaterThanOrEqualTo(before);
            assertThat(children(parent)).isOne();
          }
        });
  }

  private void changeAttributes(int round) throws IOException {
    String group = "group" + round;
    writer.setOwner(file, null, group);
    everyReader(
        reader -> {
          assertThat(reader.getFileStatus(file).getGroup()).isEqualTo(group);
          assertThat(reader.listStatus(directory))
              .extracting(FileStatus::getGroup)
              .containsExactly(group);
        });
  }

  private void shutAnAncestor() throws IOException {
    writer.setPermission(top, SHUT);
    everyReader(
        reader -> {
          assertThatThrownBy(() -> reader.getFileStatus(file))
              .isInstanceOf(AccessControlException.class);
          assertThatThrownBy(() -> reader.listStatus(directory))
              .isInstanceOf(AccessControlException.class);
        });
    writer.setPermission(top, OPEN);
    everyReader(reader -> assertThat(reader.exists(file)).isTrue());
  }

  private void moveAnAncestorThereAndBack() throws IOException {
    Path away = top.suffix("-away");
    Path fileAway = new Path(file.toString().replace(top.toString(), away.toString()));
    assertThat(writer.rename(top, away)).isTrue();
    everyReader(reader -> assertMoved(reader, file, fileAway));
    assertThat(writer.rename(away, top)).isTrue();
    everyReader(reader -> assertMoved(reader, fileAway, file));
  }

  private static void assertMoved(FileSystem reader, Path from, Path to) throws IOException {
    assertThat(reader.exists(from)).as("%s after it moved away", from).isFalse();
    assertThat(reader.exists(to)).as("%s after it moved in", to).isTrue();
    assertThat(reader.listStatus(to.getParent())).hasSize(1);
  }

  private void everyReader(Check check) throws IOException {
    for (FileSystem reader : readers) {
      check.by(reader);
    }
  }

  private static int children(FileStatus directory) {
    return ((HdfsFileStatus) directory).getChildrenNum();
  }
}
