package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.report.Results;
import java.io.IOException;

/** What to measure, the same for every system. */
public interface Experiment {
  /**
   * Hands each result to {@link Rig#keep} as soon as it has it.
   *
   * @param ofHdfs what it found on stock HDFS just before, or {@link Results#NONE}
   */
  void run(Rig rig, Results ofHdfs) throws IOException, InterruptedException;
}
