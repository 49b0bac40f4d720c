package io.tidefs.internal.gateway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.web.JsonUtil;
import org.apache.hadoop.hdfs.web.resources.AllUsersParam;
import org.apache.hadoop.hdfs.web.resources.StartAfterParam;
import org.apache.hadoop.security.AccessControlException;

/** The operations that go through a directory. They hold one page of it at a time. */
final class Listings {
  private interface Visitor {
    void visit(HdfsFileStatus entry, boolean first) throws IOException;
  }

  private Listings() {}

  static Answer whole(WebCall call) {
    return response -> {
      response.setContentType(Answer.JSON);
      // Jetty holds this much back, so a refusal of the first page can still set the status.
      OutputStream out = response.getOutputStream();
      write(out, "{\"FileStatuses\":{\"FileStatus\":[\n");
      forEach(
          call.files(),
          call.path(),
          (entry, first) -> write(out, (first ? "" : ",\n") + JsonUtil.toJsonString(entry, false)));
      write(out, "\n]}}\n");
    };
  }

  static Answer batch(WebCall call) throws IOException {
    byte[] after = call.query().get(StartAfterParam.NAME, "", name -> name.getBytes(UTF_8));
    return Answer.json(JsonUtil.toJsonString(page(call.files(), call.path(), after)));
  }

  /** The caller's own trash, or that in each home directory beside the caller's that it can see. */
  static Answer trashRoots(WebCall call, String ownTrash) throws IOException {
    Path own = new Path(ownTrash);
    Collection<FileStatus> roots = new ArrayList<>();
    if (call.query()
        .get(AllUsersParam.NAME, AllUsersParam.DEFAULT, AllUsersParam::new)
        .getValue()) {
      Path homes = own.getParent().getParent();
      if (call.files().getFileInfo(homes.toString()) != null) {
        forEach(
            call.files(),
            homes.toString(),
            (home, first) ->
                roots.addAll(ifVisible(call, new Path(home.getFullPath(homes), own.getName()))));
      }
    } else {
      roots.addAll(ifVisible(call, own));
    }
    return Answer.json(JsonUtil.toJsonString(roots));
  }

  private static List<FileStatus> ifVisible(WebCall call, Path path) throws IOException {
    try {
      if (call.files().getFileInfo(path.toString()) instanceof FileStatus status) {
        status.setPath(path);
        return List.of(status);
      }
      return List.of();
    } catch (AccessControlException hidden) {
      return List.of();
    }
  }

  private static void forEach(ClientProtocol files, String directory, Visitor visitor)
      throws IOException {
    boolean first = true;
    DirectoryListing page = page(files, directory, HdfsFileStatus.EMPTY_NAME);
    while (true) {
      for (HdfsFileStatus entry : page.getPartialListing()) {
        visitor.visit(entry, first);
        first = false;
      }
      if (!page.hasMore()) {
        return;
      }
      page = page(files, directory, page.getLastName());
    }
  }

  private static DirectoryListing page(ClientProtocol files, String directory, byte[] after)
      throws IOException {
    DirectoryListing page = files.getListing(directory, after, false);
    if (page == null) {
      throw new FileNotFoundException("File " + directory + " does not exist.");
    }
    return page;
  }

  private static void write(OutputStream out, String text) throws IOException {
    out.write(text.getBytes(UTF_8));
  }
}
