package io.tidefs.internal.client.hadoop;

import io.tidefs.internal.protocol.message.Fault;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.BatchedDirectoryListing;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsPartialListing;
import org.apache.hadoop.ipc.RemoteException;
import org.jspecify.annotations.Nullable;

/** Lists several directories in one call. Each is asked of the deployment that caches it. */
final class BatchedListingCalls {
  private static final int MAX_PATHS = 100;
  private static final int BATCH_ENTRIES = 1000;
  private static final int CURSOR_HEADER_BYTES = 2 * Integer.BYTES;

  private final QueryCalls queries;

  BatchedListingCalls(Session session) {
    this.queries = new QueryCalls(session);
  }

  /** A cursor is a hash of the paths, the index of the next one, and the name to go on after. */
  public @Nullable BatchedDirectoryListing getBatchedListing(
      String[] srcs, byte[] cursor, boolean needLocation) throws IOException {
    if (srcs.length > MAX_PATHS) {
      throw Faults.exception(
          Fault.OUT_OF_RANGE, "A batch may list " + MAX_PATHS + " paths, not " + srcs.length);
    }
    if (srcs.length == 0) {
      return null;
    }
    int index = 0;
    byte[] after = HdfsFileStatus.EMPTY_NAME;
    if (cursor.length > 0) {
      index = indexIn(cursor, srcs);
      after = Arrays.copyOfRange(cursor, CURSOR_HEADER_BYTES, cursor.length);
    }
    List<HdfsPartialListing> listings = new ArrayList<>();
    int entries = 0;
    do {
      try {
        DirectoryListing page = page(srcs[index], after, needLocation);
        listings.add(new HdfsPartialListing(index, List.of(page.getPartialListing())));
        entries += page.getPartialListing().length;
        after = page.hasMore() ? page.getLastName() : HdfsFileStatus.EMPTY_NAME;
      } catch (RemoteException e) {
        // That is no fault of this path's, and each further one would wait as long.
        if (e.getClassName().equals(Faults.className(Fault.UNAVAILABLE))) {
          throw e;
        }
        listings.add(new HdfsPartialListing(index, e));
        after = HdfsFileStatus.EMPTY_NAME;
      }
      // A page can be full with few entries, if they have many blocks.
    } while (after.length == 0 && ++index < srcs.length && entries < BATCH_ENTRIES);
    boolean more = index < srcs.length;
    return new BatchedDirectoryListing(
        listings.toArray(HdfsPartialListing[]::new),
        more,
        more ? cursor(srcs, index, after) : new byte[0]);
  }

  private DirectoryListing page(String src, byte[] after, boolean needLocation) throws IOException {
    DirectoryListing page = queries.getListing(src, after, needLocation);
    if (page == null) {
      throw Faults.notFound(src);
    }
    return page;
  }

  private static byte[] cursor(String[] srcs, int index, byte[] after) {
    return ByteBuffer.allocate(CURSOR_HEADER_BYTES + after.length)
        .putInt(Arrays.hashCode(srcs))
        .putInt(index)
        .put(after)
        .array();
  }

  private static int indexIn(byte[] cursor, String[] srcs) throws IOException {
    ByteBuffer fields = ByteBuffer.wrap(cursor);
    if (cursor.length >= CURSOR_HEADER_BYTES && fields.getInt() == Arrays.hashCode(srcs)) {
      int index = fields.getInt();
      if (index >= 0 && index < srcs.length) {
        return index;
      }
    }
    throw Faults.exception(Fault.OUT_OF_RANGE, "The cursor is not from a listing of these paths");
  }
}
