package io.tidefs.internal.bench.load;

import java.util.BitSet;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Checks a listing, in any order, while other threads write to the directory: it must hold exactly
 * the tree's files and the caller's own entries, and besides only what other threads may have made.
 */
final class ListingCheck {
  private ListingCheck() {}

  static void check(FileStatus[] listing, Tree tree, int directory, OwnEntries own) {
    Path path = tree.directory(directory);
    BitSet seen = new BitSet(Layout.FILES_PER_DIRECTORY);
    List<String> ownUnseen = own.namesIn(directory);
    for (FileStatus status : listing) {
      String name = status.getPath().getName();
      int file = tree.find(directory, name);
      if (file >= 0) {
        CheckedCalls.expectFile("list", status, tree.length(file));
        int position = file % Layout.FILES_PER_DIRECTORY;
        if (seen.get(position)) {
          throw CheckedCalls.wrong("list", path, name + " is listed twice");
        }
        seen.set(position);
      } else if (own.coined(name) ? ownUnseen.remove(name) : name.startsWith(OwnEntries.PREFIX)) {
        checkWritten(status, name);
      } else {
        throw CheckedCalls.wrong("list", path, name + " should not be there");
      }
    }
    int unseen = seen.nextClearBit(0);
    if (unseen < Layout.FILES_PER_DIRECTORY) {
      Path file = tree.file(directory * Layout.FILES_PER_DIRECTORY + unseen);
      throw CheckedCalls.wrong("list", path, file.getName() + " is missing");
    }
    if (!ownUnseen.isEmpty()) {
      throw CheckedCalls.wrong("list", path, ownUnseen.get(0) + " is missing");
    }
  }

  private static void checkWritten(FileStatus status, String name) {
    if (OwnEntries.namesDirectory(name)) {
      CheckedCalls.expectDirectory("list", status);
    } else {
      CheckedCalls.expectFile("list", status, 0);
    }
  }
}
