package io.tidefs.internal.bench.history;

/**
 * What a caller asks for, as the superuser. Paths are absolute and normalized. Modes are the nine
 * permission bits, with no umask.
 */
public sealed interface Operation {
  String path();

  /** An operation that changes nothing, whatever its outcome. */
  sealed interface Read extends Operation {}

  /** Makes a directory and its missing parents. One that exists keeps its mode. */
  record Mkdirs(String path, int mode) implements Operation {
    @Override
    public String toString() {
      return "mkdirs %s %03o".formatted(path, mode);
    }
  }

  /** Makes an empty file. Whether and when it is closed does not show in any outcome. */
  record Create(String path, int mode, boolean overwrite, boolean createParents)
      implements Operation {
    @Override
    public String toString() {
      return "create %s %03o%s%s"
          .formatted(path, mode, overwrite ? " overwrite" : "", createParents ? " parents" : "");
    }
  }

  /** The rename of {@code FileSystem}, which moves into a target that is a directory. */
  record Rename(String path, String target) implements Operation {
    @Override
    public String toString() {
      return "rename " + path + " " + target;
    }
  }

  record Delete(String path, boolean recursive) implements Operation {
    @Override
    public String toString() {
      return "delete " + path + (recursive ? " recursive" : "");
    }
  }

  record SetMode(String path, int mode) implements Operation {
    @Override
    public String toString() {
      return "set mode %s %03o".formatted(path, mode);
    }
  }

  /** Answered by an {@link Outcome.Status}. */
  record Stat(String path) implements Read {
    @Override
    public String toString() {
      return "stat " + path;
    }
  }

  /** Answered by an {@link Outcome.Listing}. */
  record ListStatus(String path) implements Read {
    @Override
    public String toString() {
      return "list " + path;
    }
  }

  /** Answered by an {@link Outcome.Summary}. */
  record Summarize(String path) implements Read {
    @Override
    public String toString() {
      return "summarize " + path;
    }
  }
}
