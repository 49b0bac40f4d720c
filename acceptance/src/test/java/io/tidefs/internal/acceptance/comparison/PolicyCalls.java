package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;

/** Calls about storage policies. */
final class PolicyCalls {
  // Not COLD, under which nothing can be written to DataNodes that have only disks.
  private static final List<String> NAMES =
      List.of("HOT", "warm", "ONE_SSD", "ALL_SSD", "ALL_NVDIMM", "LAZY_PERSIST", "TEPID");

  private PolicyCalls() {}

  static Call set(Picker pick) {
    String path = pick.existing();
    User user = pick.userFor(path);
    Caller caller = new Caller(user, Via.PROTOCOL);
    String name = pick.from(NAMES);
    Call call =
        pick.chance(30)
            ? Call.doing(
                caller,
                "unsetStoragePolicy(%s)".formatted(path),
                side -> side.nameNode(user).unsetStoragePolicy(path))
            : Call.doing(
                caller,
                "setStoragePolicy(%s, %s)".formatted(path, name),
                side -> side.nameNode(user).setStoragePolicy(path, name));
    return call.changing(path);
  }

  static Call get(Picker pick) {
    String path = pick.existing();
    User user = pick.user();
    return Call.asking(
        new Caller(user, Via.PROTOCOL),
        "getStoragePolicy(%s)".formatted(path),
        side -> describe(side.nameNode(user).getStoragePolicy(path)));
  }

  static Call list(User user) {
    return Call.asking(
        new Caller(user, Via.FILE_SYSTEM),
        "getAllStoragePolicies()",
        side ->
            side.fileSystem(user).getAllStoragePolicies().stream()
                .map(PolicyCalls::describe)
                .toList());
  }

  private static String describe(BlockStoragePolicy policy) {
    return policy + " copyOnCreate=" + policy.isCopyOnCreateFile();
  }
}
