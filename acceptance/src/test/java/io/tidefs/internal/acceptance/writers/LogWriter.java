package io.tidefs.internal.acceptance.writers;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A process that adds records to the files it is given until it is killed, as a database does to
 * its log. It prints how many it has flushed.
 */
final class LogWriter {
  static final int RECORD_BYTES = 700;
  static final int BLOCK_SIZE = 1 << 16;

  private LogWriter() {}

  public static void main(String[] paths) throws IOException {
    FileSystem fs = FileSystem.get(new Configuration());
    List<FSDataOutputStream> logs = new ArrayList<>();
    for (String path : paths) {
      logs.add(create(fs, new Path(path)));
    }
    for (int number = 0; ; number++) {
      for (FSDataOutputStream log : logs) {
        log.write(record(number));
        log.hflush();
      }
      System.out.println(number + 1);
    }
  }

  static FSDataOutputStream create(FileSystem fs, Path path) throws IOException {
    return fs.create(path, false, 4096, (short) 2, BLOCK_SIZE);
  }

  static byte[] record(int number) {
    byte[] record = new byte[RECORD_BYTES];
    new Random(number).nextBytes(record);
    return record;
  }
}
