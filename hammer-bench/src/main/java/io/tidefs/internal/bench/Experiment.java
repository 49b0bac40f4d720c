package io.tidefs.internal.bench;

import java.io.IOException;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What to measure, the same for every system. It goes to a JVM of its own as JSON, and so does its
 * result on the way back.
 */
interface Experiment<R> {
  /** Where it runs. The directory is new, and is removed afterwards. */
  record Site(Target target, FileSystem fs, Path directory, Consumer<String> progress) {}

  /** The outcome for people, and for programs. */
  record Publication(String table, String json) {}

  Class<R> resultType();

  R run(Site site) throws IOException, InterruptedException;

  Publication publish(String system, R result, @Nullable R ofHdfs);
}
