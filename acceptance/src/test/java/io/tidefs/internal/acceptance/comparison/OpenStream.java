package io.tidefs.internal.acceptance.comparison;

import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.hdfs.DFSOutputStream;

/**
 * A file that is being written.
 *
 * @param appending whether the file was there before
 * @param midBlock whether DataNodes may be in the middle of receiving one of its blocks
 */
record OpenStream(
    Caller caller, String createdAt, FSDataOutputStream out, boolean appending, boolean midBlock) {
  long fileId() {
    return ((DFSOutputStream) out.getWrappedStream()).getFileId();
  }

  OpenStream withMidBlock(boolean now) {
    return new OpenStream(caller, createdAt, out, appending, now);
  }
}
