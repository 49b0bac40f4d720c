package io.tidefs.internal.backup.hdfs;

import io.tidefs.internal.backup.Meter;
import io.tidefs.internal.protocol.Warnings;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/** Counts what has been found, and keeps the first few cases of each kind. */
final class Findings {
  private static final int EXAMPLES = 20;

  private static final class Cases {
    long count;
    final List<Long> inodes = new ArrayList<>();
    final List<String> details = new ArrayList<>();
  }

  private final Map<Finding, Cases> found = new EnumMap<>(Finding.class);

  void add(Finding finding, long inode) {
    Cases cases = casesOf(finding);
    if (cases.count++ < EXAMPLES) {
      cases.inodes.add(inode);
    }
  }

  void add(Finding finding, String detail) {
    Cases cases = casesOf(finding);
    if (cases.count++ < EXAMPLES) {
      cases.details.add(detail);
    }
  }

  boolean has(Finding finding) {
    return found.containsKey(finding);
  }

  long obstacles() {
    return found.keySet().stream().filter(finding -> finding.isObstacle).count();
  }

  /** Those that the report names. */
  List<Long> inodes() {
    return found.values().stream().flatMap(cases -> cases.inodes.stream()).toList();
  }

  List<String> report(LongFunction<String> pathOf) {
    List<String> lines = new ArrayList<>();
    found.forEach(
        (finding, cases) -> {
          lines.add(
              (finding.isObstacle ? "Cannot import: " : "Note: ")
                  + finding.subject
                  + ". "
                  + finding.advice);
          cases.details.forEach(detail -> lines.add("  " + Warnings.excerpt(detail)));
          cases.inodes.forEach(inode -> lines.add("  " + Warnings.excerpt(pathOf.apply(inode))));
          if (cases.count > EXAMPLES) {
            lines.add("  and " + Meter.count(cases.count - EXAMPLES) + " more");
          }
        });
    return lines;
  }

  private Cases casesOf(Finding finding) {
    return found.computeIfAbsent(finding, none -> new Cases());
  }
}
