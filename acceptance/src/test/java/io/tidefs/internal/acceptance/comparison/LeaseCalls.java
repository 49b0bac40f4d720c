package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;

/** The calls that a stream makes, made one by one, and now and then by the wrong client. */
final class LeaseCalls {
  private interface LeaseAction {
    Object on(ClientProtocol nameNode, String holder, LeasedFile file, Update update)
        throws IOException;
  }

  private interface Update {
    void set(LeasedFile file);
  }

  private LeaseCalls() {}

  /** On a file that has its block already, this is a retry, and gives the same block. */
  static Optional<Call> addBlock(Picker pick) {
    return onAny(
        pick,
        "addBlock",
        file -> true,
        (nameNode, holder, file, update) -> {
          LocatedBlock added =
              nameNode.addBlock(file.createdAt(), holder, null, null, file.fileId(), null, null);
          update.set(file.withBlock(added.getBlock()));
          return List.of(added, added.getLocations().length + " targets");
        });
  }

  static Optional<Call> abandonBlock(Picker pick) {
    return onAny(
        pick,
        "abandonBlock",
        file -> file.block() != null,
        (nameNode, holder, file, update) -> {
          nameNode.abandonBlock(file.block(), file.fileId(), file.createdAt(), holder);
          update.set(file.withBlock(null));
          return "done";
        });
  }

  static Optional<Call> fsync(Picker pick) {
    return onAny(
        pick,
        "fsync",
        file -> true,
        (nameNode, holder, file, update) -> {
          nameNode.fsync(file.createdAt(), file.fileId(), holder, -1);
          return "done";
        });
  }

  /** The file stays in play, so that later calls meet a file that is closed. */
  static Optional<Call> complete(Picker pick) {
    return onAny(
        pick,
        "complete",
        file -> file.block() == null,
        (nameNode, holder, file, update) ->
            nameNode.complete(file.createdAt(), holder, null, file.fileId()));
  }

  static Call renewLease(User user) {
    return Call.doing(
        new Caller(user, Via.PROTOCOL),
        "renewLease()",
        side -> side.nameNode(user).renewLease(side.holder(user), null));
  }

  /** Stops making calls on a file. If it is open, it stays so. */
  static Call forget(int key) {
    return Call.doing(
        Caller.INSPECTOR, "forget the file of step " + key, side -> side.leases().remove(key));
  }

  private static Optional<Call> onAny(
      Picker pick, String name, Predicate<LeasedFile> wanted, LeaseAction action) {
    var leases = pick.reference().leases();
    List<Integer> keys =
        leases.keySet().stream().filter(key -> wanted.test(leases.get(key))).toList();
    if (keys.isEmpty()) {
      return Optional.empty();
    }
    int key = pick.from(keys);
    LeasedFile chosen = leases.get(key);
    User user = pick.chance(90) ? chosen.user() : pick.user();
    Optional<String> path = pick.tree().pathOf(chosen.fileId());
    return Optional.of(
        Call.asking(
                new Caller(user, Via.PROTOCOL),
                "%s on %s's file of step %d, now %s"
                    .formatted(name, chosen.user(), key, path.orElse("gone")),
                side ->
                    action.on(
                        side.nameNode(user),
                        side.holder(user),
                        side.leases().get(key),
                        file -> side.leases().put(key, file)))
            .changing(path.orElse(chosen.createdAt())));
  }
}
