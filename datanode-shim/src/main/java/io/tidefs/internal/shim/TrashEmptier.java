package io.tidefs.internal.shim;

import io.tidefs.client.TideFsProxyProvider;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.settings.Setting;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Trash;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;

/**
 * Runs Hadoop's own emptier of every user's trash, as a NameNode does. It wakes once in each
 * checkpoint interval, and with no trash interval it ends at once.
 */
final class TrashEmptier {
  private static final String NAMESERVICE = "tidefs";

  private TrashEmptier() {}

  /** It runs until the executor is shut down. */
  static ExecutorService start(Settings settings) throws IOException {
    ExecutorService thread = Executors.newSingleThreadExecutor(Threads.named("trash"));
    if (settings.get(Settings.TRASH_INTERVAL) > 0) {
      Configuration conf = new Configuration();
      settings.given(Settings.OF_CLIENTS).forEach(conf::set);
      for (Setting<Integer> minutes :
          List.of(Settings.TRASH_INTERVAL, Settings.TRASH_CHECKPOINT_INTERVAL)) {
        conf.setInt(minutes.name(), settings.get(minutes));
      }
      conf.set(HdfsClientConfigKeys.DFS_NAMESERVICES, NAMESERVICE);
      conf.set(
          HdfsClientConfigKeys.Failover.PROXY_PROVIDER_KEY_PREFIX + "." + NAMESERVICE,
          TideFsProxyProvider.class.getName());
      thread.execute(new Trash(asSuperuser(conf, settings), conf).getEmptier());
    }
    return thread;
  }

  private static FileSystem asSuperuser(Configuration conf, Settings settings) throws IOException {
    try {
      return FileSystem.newInstance(
          URI.create("hdfs://" + NAMESERVICE), conf, settings.get(Settings.SUPERUSER));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while starting the trash's emptier");
    }
  }
}
