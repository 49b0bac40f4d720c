package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.StreamCalls.Fate;
import io.tidefs.internal.acceptance.comparison.StreamCalls.Flush;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.fs.Options.Rename;

/**
 * A kind of random call.
 *
 * @param weight how often it is drawn
 * @param endings how it can end, all of which a run has to see
 * @param maker gives nothing if it finds no arguments that suit it
 */
record Kind(String name, int weight, Endings endings, Function<Picker, Optional<Call>> maker) {
  enum Endings {
    SUCCESS,
    REFUSAL,
    BOTH
  }

  static final Kind RECOVER_LEASE =
      new Kind("recoverLease", 2, Endings.BOTH, FileCalls::recoverLease);

  static final List<Kind> ALL =
      List.of(
          always("mkdirs", 12, pick -> TreeCalls.mkdirs(pick, true)),
          always("mkdir", 5, pick -> TreeCalls.mkdirs(pick, false)),
          new Kind("rename", 9, Endings.BOTH, TreeCalls::rename),
          always("rename NONE", 4, pick -> TreeCalls.renameWith(pick, Rename.NONE)),
          always("rename OVERWRITE", 6, pick -> TreeCalls.renameWith(pick, Rename.OVERWRITE)),
          always("rename TO_TRASH", 4, pick -> TreeCalls.renameWith(pick, Rename.TO_TRASH)),
          always("delete", 4, pick -> TreeCalls.delete(pick, false)),
          always("delete recursively", 4, pick -> TreeCalls.delete(pick, true)),
          always("setPermission", 9, AttributeCalls::setPermission),
          always("setOwner", 7, AttributeCalls::setOwner),
          always("setTimes", 7, AttributeCalls::setTimes),
          always("setReplication", 4, AttributeCalls::setReplication),
          always("setAcl", 4, AclCalls::set),
          always("modify an ACL", 6, AclCalls::modify),
          always("remove from an ACL", 5, AclCalls::remove),
          always("getAclStatus", 4, AclCalls::get),
          always("setXAttr", 6, XAttrCalls::set),
          always("removeXAttr", 4, XAttrCalls::remove),
          always("getXAttrs", 4, XAttrCalls::get),
          always("setStoragePolicy", 3, PolicyCalls::set),
          always("getStoragePolicy", 3, PolicyCalls::get),
          always("absent features", 3, AbsentFeatureCalls::aboutAPath),
          always("batched listing", 2, BatchedListings::list),
          always("write a file", 10, pick -> CreateCalls.writeWhole(pick, false)),
          always("overwrite a file", 6, pick -> CreateCalls.writeWhole(pick, true)),
          new Kind("overwrite an open file", 2, Endings.BOTH, CreateCalls::overwriteOpenFile),
          always("leave a file open", 11, CreateCalls::leaveOpen),
          new Kind(
              "block too large",
              1,
              Endings.REFUSAL,
              pick -> Optional.of(CreateCalls.blockTooLarge(pick))),
          always("create", 5, CreateCalls::takeLease),
          always("abandon a second block", 1, CreateCalls::abandonSecondBlock),
          new Kind("hflush", 3, Endings.SUCCESS, pick -> StreamCalls.write(pick, Flush.HFLUSH)),
          new Kind("hsync", 1, Endings.SUCCESS, pick -> StreamCalls.write(pick, Flush.HSYNC)),
          new Kind(
              "hsync UPDATE_LENGTH",
              4,
              Endings.BOTH,
              pick -> StreamCalls.write(pick, Flush.UPDATE_LENGTH)),
          new Kind(
              "hsync END_BLOCK",
              2,
              Endings.SUCCESS,
              pick -> StreamCalls.write(pick, Flush.END_BLOCK)),
          close(Fate.IN_PLACE, Endings.SUCCESS),
          close(Fate.RENAMED, Endings.SUCCESS),
          close(Fate.PARENT_RENAMED, Endings.SUCCESS),
          close(Fate.DELETED, Endings.REFUSAL),
          close(Fate.OVERWRITTEN, Endings.REFUSAL),
          new Kind("addBlock", 3, Endings.BOTH, LeaseCalls::addBlock),
          new Kind("abandonBlock", 3, Endings.BOTH, LeaseCalls::abandonBlock),
          new Kind("fsync", 2, Endings.BOTH, LeaseCalls::fsync),
          new Kind("complete", 2, Endings.BOTH, LeaseCalls::complete),
          always("append", 5, FileCalls::append),
          always("leave a file appending", 2, FileCalls::leaveAppending),
          always("truncate", 3, FileCalls::truncate),
          always("concat", 4, FileCalls::concat),
          RECOVER_LEASE,
          always("checksum", 2, FileCalls::checksum),
          always("listOpenFiles", 2, FileCalls::listOpenFiles),
          always("by id", 3, FileCalls::byId),
          always("stat", 10, ReadCalls::stat),
          always("list", 6, pick -> ReadCalls.list(pick, false)),
          always("list with locations", 5, pick -> ReadCalls.list(pick, true)),
          always("list from a name", 4, ReadCalls::page),
          always("block locations", 9, ReadCalls::blockLocations),
          always("read", 7, ReadCalls::read),
          always("access", 6, ReadCalls::access),
          new Kind("setQuota", 4, Endings.BOTH, QuotaCalls::set),
          always("getQuotaUsage", 4, QuotaCalls::usage),
          new Kind("near a space quota", 4, Endings.BOTH, RestrictedCalls::nearASpaceQuota),
          always("in safe mode", 3, RestrictedCalls::inSafeMode),
          always("move to the trash", 2, DetourCalls::moveToTrash),
          always("read by a handle", 2, DetourCalls::readByHandle),
          always("the raw view", 2, DetourCalls::throughTheRawView),
          new Kind(
              "createSymlink",
              1,
              Endings.REFUSAL,
              pick -> Optional.of(DetourCalls.createSymlink(pick))),
          always("content summary", 5, ReadCalls::contentSummary),
          infallible("server defaults", ReadCalls::serverDefaults),
          infallible("statistics", ReadCalls::statistics),
          infallible("renewLease", pick -> LeaseCalls.renewLease(pick.user())));

  /** Every kind, as many times as it weighs. */
  static List<Kind> deck() {
    List<Kind> deck = new ArrayList<>();
    ALL.forEach(kind -> deck.addAll(Collections.nCopies(kind.weight(), kind)));
    return deck;
  }

  private static Kind always(String name, int weight, Function<Picker, Call> maker) {
    return new Kind(name, weight, Endings.BOTH, maker.andThen(Optional::of));
  }

  private static Kind infallible(String name, Function<Picker, Call> maker) {
    return new Kind(name, 1, Endings.SUCCESS, maker.andThen(Optional::of));
  }

  private static Kind close(Fate fate, Endings endings) {
    return new Kind("close " + fate, 2, endings, pick -> StreamCalls.close(pick, fate));
  }
}
