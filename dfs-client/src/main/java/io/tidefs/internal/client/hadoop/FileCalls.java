package io.tidefs.internal.client.hadoop;

import static io.tidefs.internal.client.hadoop.Session.path;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.apache.hadoop.fs.BatchedRemoteIterator.BatchedEntries;
import org.apache.hadoop.fs.BatchedRemoteIterator.BatchedListEntries;
import org.apache.hadoop.hdfs.protocol.OpenFileEntry;
import org.apache.hadoop.hdfs.protocol.OpenFilesIterator.OpenFilesType;

/** The calls of {@code ClientProtocol} that work on files with no stream of the caller's. */
final class FileCalls {
  private static final String UNKNOWN_MACHINE = "";

  private final Session session;

  FileCalls(Session session) {
    this.session = session;
  }

  public boolean recoverLease(String src, String clientName) throws IOException {
    return session.call(new Request.RecoverLease(session.pathToChange(src), clientName)).value();
  }

  public boolean truncate(String src, long newLength, String clientName) throws IOException {
    return session
        .call(new Request.Truncate(session.pathToChange(src), newLength, clientName))
        .value();
  }

  public void concat(String target, String[] srcs) throws IOException {
    List<FsPath> sources = new ArrayList<>(srcs.length);
    for (String src : srcs) {
      sources.add(plainPath(src));
    }
    session.call(new Request.Concat(plainPath(target), sources));
  }

  public BatchedEntries<OpenFileEntry> listOpenFiles(long prevId) throws IOException {
    return listOpenFiles(prevId, EnumSet.of(OpenFilesType.ALL_OPEN_FILES), "/");
  }

  /** The caller takes an empty batch for the end, so pages with no match are passed over here. */
  public BatchedEntries<OpenFileEntry> listOpenFiles(
      long prevId, EnumSet<OpenFilesType> types, String src) throws IOException {
    if (!types.contains(OpenFilesType.ALL_OPEN_FILES)) {
      throw Faults.unsupported("listOpenFiles for " + types);
    }
    FsPath path = path(src);
    Reply.OpenFiles page = session.call(new Request.ListOpenFiles(path, prevId));
    while (page.files().isEmpty() && page.more()) {
      page = session.call(new Request.ListOpenFiles(path, page.lastSeen()));
    }
    return new BatchedListEntries<>(
        page.files().stream()
            .map(
                file ->
                    new OpenFileEntry(
                        file.id(), file.path().toString(), file.holder(), UNKNOWN_MACHINE))
            .toList(),
        page.more());
  }

  private static FsPath plainPath(String text) throws IOException {
    if (Session.isRaw(text)) {
      throw Faults.exception(Fault.REFUSED, "Concat does not take paths under /.reserved");
    }
    return path(text);
  }
}
