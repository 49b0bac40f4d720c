package io.tidefs.internal.backup.hdfs;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.namenode.FSImageUtil;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.FileSummary;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.INodeSection;
import org.apache.hadoop.hdfs.server.namenode.FsImageProto.StringTableSection;
import org.apache.hadoop.hdfs.server.namenode.SerialNumberManager;
import org.apache.hadoop.thirdparty.protobuf.Parser;
import org.apache.hadoop.util.LimitInputStream;
import org.jspecify.annotations.Nullable;

/** An fsimage, whose sections can be streamed any number of times, but one at a time. */
final class Image implements Closeable {
  private final Configuration conf = new Configuration();
  private final RandomAccessFile file;
  private final FileSummary summary;

  Image(Path path) throws IOException {
    file = new RandomAccessFile(path.toFile(), "r");
    try {
      if (!FSImageUtil.checkFileFormat(file)) {
        throw new IOException("it does not begin as an fsimage does");
      }
      summary = FSImageUtil.loadSummary(file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  List<String> sectionNames() {
    return summary.getSectionsList().stream().map(FileSummary.Section::getName).toList();
  }

  /** The message with which a section begins, or null if the image lacks that section. */
  <T> @Nullable T header(String section, Parser<T> parser) throws IOException {
    List<FileSummary.Section> parts = partsOf(section);
    return parts.isEmpty() ? null : parser.parseDelimitedFrom(open(parts.get(0)));
  }

  /** Hands over the messages of a section, apart from its header if it has a parser for one. */
  <T> void forEach(String section, @Nullable Parser<?> header, Parser<T> parser, Consumer<T> action)
      throws IOException {
    List<FileSummary.Section> parts = partsOf(section);
    for (int part = 0; part < parts.size(); part++) {
      InputStream in = open(parts.get(part));
      if (part == 0 && header != null) {
        header.parseDelimitedFrom(in);
      }
      for (T each = parser.parseDelimitedFrom(in);
          each != null;
          each = parser.parseDelimitedFrom(in)) {
        action.accept(each);
      }
    }
  }

  void forEachInode(Consumer<INodeSection.INode> action) throws IOException {
    forEach("INODE", INodeSection.parser(), INodeSection.INode.parser(), action);
  }

  /** The names of users, groups and attributes, which inodes give by number. */
  SerialNumberManager.StringTable strings() throws IOException {
    StringTableSection header = header("STRING_TABLE", StringTableSection.parser());
    SerialNumberManager.StringTable strings =
        SerialNumberManager.newStringTable(0, header == null ? 0 : header.getMaskBits());
    forEach(
        "STRING_TABLE",
        StringTableSection.parser(),
        StringTableSection.Entry.parser(),
        entry -> strings.put(entry.getId(), entry.getStr()));
    return strings;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** A section that was written for parallel loading is in parts, each compressed by itself. */
  private List<FileSummary.Section> partsOf(String section) {
    List<FileSummary.Section> parts = named(section + "_SUB");
    return parts.isEmpty() ? named(section) : parts;
  }

  private List<FileSummary.Section> named(String name) {
    return summary.getSectionsList().stream()
        .filter(section -> section.getName().equals(name) && section.getLength() > 0)
        .toList();
  }

  /** Not to be closed, which would close the file. */
  private InputStream open(FileSummary.Section section) throws IOException {
    InputStream bytes =
        new LimitInputStream(
            Channels.newInputStream(file.getChannel().position(section.getOffset())),
            section.getLength());
    return new BufferedInputStream(
        FSImageUtil.wrapInputStreamForCompression(conf, summary.getCodec(), bytes));
  }
}
