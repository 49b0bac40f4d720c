package io.tidefs.internal.cli.service;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.hdfs.server.datanode.DataNode;

/** Runs a stock DataNode with the Hadoop settings in the file that its argument names. */
public final class DataNodeMain {
  private DataNodeMain() {}

  public static void main(String[] args) throws IOException {
    DataNode.main(
        SettingsFile.read(Path.of(args[0])).entrySet().stream()
            .map(setting -> "-D" + setting.getKey() + "=" + setting.getValue())
            .toArray(String[]::new));
  }
}
