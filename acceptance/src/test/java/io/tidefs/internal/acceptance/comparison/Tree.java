package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/** A whole namespace at one moment, by path and in listing order. Reading it moves no time. */
record Tree(Map<String, HdfsFileStatus> entries) {
  static final String ROOT = "/";

  static Tree read(ClientProtocol nameNode) throws IOException {
    Tree tree = new Tree(new LinkedHashMap<>());
    tree.add(nameNode, ROOT, nameNode.getFileInfo(ROOT));
    return tree;
  }

  static String child(String directory, String name) {
    return directory.equals(ROOT) ? ROOT + name : directory + "/" + name;
  }

  /** The root is its own parent. */
  static String parent(String path) {
    return path.substring(0, Math.max(1, path.lastIndexOf('/')));
  }

  static boolean hasAcl(HdfsFileStatus status) {
    return ((FileStatus) status).hasAcl();
  }

  List<String> paths(Predicate<HdfsFileStatus> wanted) {
    return entries.keySet().stream().filter(path -> wanted.test(entries.get(path))).toList();
  }

  boolean has(String path) {
    return entries.containsKey(path);
  }

  HdfsFileStatus get(String path) {
    return entries.get(path);
  }

  Optional<String> pathOf(long fileId) {
    return paths(status -> status.getFileId() == fileId).stream().findFirst();
  }

  private void add(ClientProtocol nameNode, String path, HdfsFileStatus status) throws IOException {
    entries.put(path, status);
    byte[] after = HdfsFileStatus.EMPTY_NAME;
    boolean more = status.isDirectory();
    while (more) {
      DirectoryListing page = nameNode.getListing(path, after, true);
      for (HdfsFileStatus entry : page.getPartialListing()) {
        add(nameNode, child(path, entry.getLocalName()), entry);
      }
      after = page.getLastName();
      more = page.hasMore();
    }
  }
}
