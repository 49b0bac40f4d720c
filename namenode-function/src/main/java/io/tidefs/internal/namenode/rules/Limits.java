package io.tidefs.internal.namenode.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.store.Table;

/** HDFS's default limits, and the widths of the store's columns. */
final class Limits {
  static final int MAX_BLOCKS_PER_FILE = 10_000;

  private static final int MAX_PATH_CHARS = 8000;
  private static final int MAX_PATH_DEPTH = 1000;
  private static final int MAX_CHILDREN = 1 << 20;
  private static final int MAX_REPLICATION = 512;
  private static final Name SNAPSHOT = Name.of(".snapshot");
  private static final FsPath ROOT_SNAPSHOTS = FsPath.ROOT.child(SNAPSHOT);
  private static final Name RESERVED = Name.of(".reserved");

  private Limits() {}

  static void checkNewPath(FsPath path) {
    if (path.depth() > MAX_PATH_DEPTH
        || (path.length() > MAX_PATH_CHARS && path.toString().length() > MAX_PATH_CHARS)) {
      throw new Refusal(
          Fault.REFUSED,
          "The path is too long: the limits are "
              + MAX_PATH_CHARS
              + " characters and "
              + MAX_PATH_DEPTH
              + " levels");
    }
  }

  /** Checks that the last name of a path fits into a directory with that many others. */
  static void checkNewName(FsPath path, int siblings) {
    if (path.name().length() > Name.MAX_BYTES) {
      throw new Refusal(
          Fault.NAME_TOO_LONG,
          "A name may have "
              + Name.MAX_BYTES
              + " bytes, but this one has "
              + path.name().length()
              + ": "
              + path);
    }
    if (siblings >= MAX_CHILDREN) {
      throw new Refusal(
          Fault.DIRECTORY_FULL,
          path.parent() + " already has the " + MAX_CHILDREN + " children that it may have");
    }
  }

  static boolean hasReservedName(FsPath path) {
    return path.name().equals(SNAPSHOT) || isReserved(path);
  }

  static Refusal reservedName(FsPath path) {
    return new Refusal(Fault.ILLEGAL_ARGUMENT, "\"" + path.name() + "\" is a reserved name");
  }

  static boolean isReserved(FsPath path) {
    return path.depth() == 1 && path.name().equals(RESERVED);
  }

  static void checkNotReserved(FsPath path) {
    if (isReserved(path)) {
      throw new Refusal(Fault.INVALID_PATH, "Invalid path name " + path);
    }
  }

  /** HDFS's root always has a snapshot directory, even with no snapshot in it. */
  static void checkNotInSnapshots(FsPath path) {
    if (path.startsWith(ROOT_SNAPSHOTS)) {
      throw new Refusal(Fault.READ_ONLY_SNAPSHOT, ROOT_SNAPSHOTS + " cannot be changed");
    }
  }

  static void checkReplication(FsPath path, int replication) {
    if (replication < 1 || replication > MAX_REPLICATION) {
      throw new Refusal(
          Fault.REFUSED,
          "Replication must be from 1 to "
              + MAX_REPLICATION
              + ", not "
              + replication
              + ": "
              + path);
    }
  }

  /** Returns the name of a user, group or client, if it can be stored. */
  static String storable(String what, String text) {
    if (text.isEmpty() || text.getBytes(UTF_8).length > Table.MAX_TEXT_BYTES) {
      throw new Refusal(
          Fault.ILLEGAL_ARGUMENT,
          "The name of " + what + " must have from 1 to " + Table.MAX_TEXT_BYTES + " bytes");
    }
    return text;
  }
}
