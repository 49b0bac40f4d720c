package io.tidefs.internal.acceptance.comparison;

import io.tidefs.internal.acceptance.comparison.Caller.Via;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.PartialListing;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/** Listing several paths at once. */
final class BatchedListings {
  private BatchedListings() {}

  static Call list(Picker pick) {
    int count = pick.oneOf(0, 1, 2, 3, 5, 101);
    return list(
        pick.user(), Stream.generate(pick::directory).limit(count).toList(), pick.chance(50));
  }

  static Call list(User user, List<String> paths, boolean located) {
    List<Path> wanted = paths.stream().map(Path::new).toList();
    return Call.asking(
        new Caller(user, Via.FILE_SYSTEM),
        "batchedList(%s, located=%b)".formatted(paths, located),
        side ->
            located
                ? drain(side.fileSystem(user).batchedListLocatedStatusIterator(wanted))
                : drain(side.fileSystem(user).batchedListStatusIterator(wanted)));
  }

  private static <T extends FileStatus> List<Object> drain(RemoteIterator<PartialListing<T>> parts)
      throws IOException {
    List<Object> seen = new ArrayList<>();
    while (parts.hasNext()) {
      PartialListing<T> part = parts.next();
      seen.add(part.getListedPath().toUri().getPath());
      try {
        seen.addAll(part.get());
      } catch (IOException e) {
        seen.add(Describer.failure(e));
      }
    }
    return seen;
  }
}
