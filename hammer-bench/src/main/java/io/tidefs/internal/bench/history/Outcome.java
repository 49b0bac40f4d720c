package io.tidefs.internal.bench.history;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** What a caller was told. */
public sealed interface Outcome {
  /** The outcomes that carry no data. */
  enum Plain implements Outcome {
    /** A change returned normally, and with true if it returns a boolean. */
    DONE,
    /** A rename or a delete returned false. */
    FALSE,
    /** {@code FileNotFoundException}, or the protocol's null. */
    NOT_FOUND,
    /** Any other refusal by the rules: it exists, is not empty, or has a file for an ancestor. */
    REFUSED,
    /** The call ended in doubt. It may take effect at any time after its start, or never. */
    UNKNOWN;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** A file has no children. */
  record Status(Kind kind, int mode, int children) implements Outcome {
    @Override
    public String toString() {
      return kind.describe(mode) + (kind == Kind.FILE ? "" : ", children: " + children);
    }
  }

  /** As in HDFS's protocol, the listing of a file is that file, under the empty name. */
  record Listing(List<Entry> entries) implements Outcome {
    public Listing {
      entries = entries.stream().sorted(Comparator.comparing(Entry::name)).toList();
    }

    @Override
    public String toString() {
      return entries.toString();
    }
  }

  /** One line of a listing. */
  record Entry(String name, Kind kind, int mode) {
    @Override
    public String toString() {
      return (name.isEmpty() ? "" : name + ": ") + kind.describe(mode);
    }
  }

  /** The counts include the path itself. */
  record Summary(long files, long directories) implements Outcome {
    @Override
    public String toString() {
      return "files: " + files + ", directories: " + directories;
    }
  }
}
