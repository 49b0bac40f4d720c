package io.tidefs.internal.store.row;

/**
 * What an {@link Entry} holds of the features that few inodes use, so that the others pay nothing.
 *
 * @param directoryPolicy the id of a directory's own storage policy, or 0
 * @param xattrCount how many {@link XAttrRow}s the inode has
 * @param closedToSuperuser whether one of those forbids a superuser to read the file
 */
public record Marks(int directoryPolicy, int xattrCount, boolean closedToSuperuser) {
  public static final Marks NONE = new Marks(0, 0, false);

  static Marks read(int directoryPolicy, int xattrCount, boolean closedToSuperuser) {
    Marks marks = new Marks(directoryPolicy, xattrCount, closedToSuperuser);
    return marks.equals(NONE) ? NONE : marks;
  }

  public Marks withDirectoryPolicy(int id) {
    return new Marks(id, xattrCount, closedToSuperuser);
  }

  public Marks withXAttrs(int count, boolean nowClosedToSuperuser) {
    return new Marks(directoryPolicy, count, nowClosedToSuperuser);
  }
}
