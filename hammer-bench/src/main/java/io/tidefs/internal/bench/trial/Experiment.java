package io.tidefs.internal.bench.trial;

import io.tidefs.internal.bench.report.Results;
import java.io.IOException;

/** What to measure, the same for every system. */
public interface Experiment {
  /**
   * Returns all results so far.
   *
   * @param ofHdfs what it found on stock HDFS just before, or {@link Results#NONE}
   */
  Results run(Rig rig, Results ofHdfs) throws IOException, InterruptedException;
}
