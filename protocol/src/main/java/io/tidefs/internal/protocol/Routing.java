package io.tidefs.internal.protocol;

/** Which deployment looks after which directory. */
public final class Routing {
  public static final int MAX_DEPLOYMENTS = 1024;

  /** How many invocations an instance takes at a time. One more starts another instance. */
  public static final int SLOTS_PER_INSTANCE = 16;

  private Routing() {}

  /**
   * The deployment that owns the directory's children and its listing.
   *
   * <p>This is jump consistent hashing (Lamping and Veach, 2014): adding a deployment moves only
   * the directories that the new one takes.
   */
  public static int deploymentOf(FsPath directory, int deployments) {
    long state = mix(directory.stableHash());
    int chosen = 0;
    while (true) {
      state = state * 2862933555777941757L + 1;
      double uniform = ((state >>> 33) + 1) / (double) (1L << 31);
      double next = (chosen + 1) / uniform;
      if (next >= deployments) {
        return chosen;
      }
      chosen = (int) next;
    }
  }

  /** Of a deployment's instances, the one with the highest score looks after the directory. */
  public static long affinity(FsPath directory, long instance) {
    return mix(mix(directory.stableHash()) ^ instance);
  }

  /** The name of a deployment's OpenWhisk action. */
  public static String actionName(String prefix, int deployment) {
    return prefix + "-" + deployment;
  }

  // FNV leaves names that differ in their last byte close together.
  private static long mix(long hash) {
    long mixed = (hash ^ (hash >>> 32)) * 0x9e3779b97f4a7c15L;
    return mixed ^ (mixed >>> 29);
  }
}
