package io.tidefs.internal.acceptance.comparison;

import org.apache.hadoop.fs.permission.FsPermission;

/** Calls that change one entry in place. */
final class AttributeCalls {
  static final int LONG_AGO = 1_000_000;

  private static final long YEAR_2200 = 7_258_118_400_000L;

  private AttributeCalls() {}

  static Call setPermission(Picker pick) {
    String path = pick.existing();
    return setPermission(pick.callerFor(path), path, pick.mode());
  }

  static Call setPermission(Caller caller, String path, FsPermission mode) {
    return Call.doing(
            caller,
            "setPermission(%s, %s)".formatted(path, mode),
            side -> side.api(caller).setPermission(path, mode))
        .changing(path);
  }

  static Call setOwner(Picker pick) {
    String path = pick.existing();
    Caller caller = pick.callerFor(path);
    String owner =
        pick.oneOf(null, null, caller.user().login(), pick.user().login(), "Alice", "zoë");
    String group = pick.oneOf(null, "staff", "staff", "research", "guests", "supergroup", "Staff");
    return Call.doing(
            caller,
            "setOwner(%s, %s, %s)".formatted(path, owner, group),
            side -> side.api(caller).setOwner(path, owner, group))
        .changing(path);
  }

  /** An old atime is also what lets a later read move it. */
  static Call setTimes(Picker pick) {
    String path = pick.chance(50) ? pick.file() : pick.existing();
    Caller caller = pick.callerFor(path);
    long mtime = time(pick);
    long atime = time(pick);
    return Call.doing(
            caller,
            "setTimes(%s, %d, %d)".formatted(path, mtime, atime),
            side -> side.api(caller).setTimes(path, mtime, atime))
        .changing(path);
  }

  static Call setReplication(Picker pick) {
    String path = pick.file();
    Caller caller = pick.callerFor(path);
    short replication = pick.replication();
    return Call.asking(
            caller,
            "setReplication(%s, %d)".formatted(path, replication),
            side -> side.api(caller).setReplication(path, replication))
        .changing(path);
  }

  private static long time(Picker pick) {
    return pick.chance(60)
        ? pick.random().nextInt(LONG_AGO)
        : pick.oneOf(-1L, -1L, -2L, 0L, YEAR_2200);
  }
}
