package io.tidefs.internal.coherence;

import io.tidefs.internal.protocol.FsPath;

/** Word that something at a path is about to change. */
public record Invalidation(Scope scope, FsPath path) {
  public static final Invalidation EVERYTHING = new Invalidation(Scope.SUBTREE, FsPath.ROOT);

  /** What changes. The order is part of the wire format. */
  public enum Scope {
    /** A file with its blocks, or a name that was absent. */
    ENTRY,
    /** A directory's times, or the set of its children. */
    CONTENTS,
    /** A directory's name or permissions, which every path below it depends on. */
    SUBTREE
  }
}
