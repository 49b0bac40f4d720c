package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;

/** An interface that also moves bytes. */
interface StreamApi extends Api {
  FSDataOutputStream create(NewFile file) throws IOException;

  FSDataInputStream open(String path) throws IOException;
}
