package io.tidefs.internal.store.row;

/**
 * What an {@link Entry} holds of the features that few inodes use, so that the others pay nothing.
 *
 * @param directoryPolicy the id of a directory's own storage policy, or 0
 * @param xattrCount how many {@link XAttrRow}s the inode has
 * @param closedToSuperuser whether one of those forbids a superuser to read the file
 * @param hasQuota whether the directory has a {@link Quota}
 */
public record Marks(
    int directoryPolicy, int xattrCount, boolean closedToSuperuser, boolean hasQuota) {
  public static final Marks NONE = new Marks(0, 0, false, false);

  static Marks read(
      int directoryPolicy, int xattrCount, boolean closedToSuperuser, boolean hasQuota) {
    Marks marks = new Marks(directoryPolicy, xattrCount, closedToSuperuser, hasQuota);
    return marks.equals(NONE) ? NONE : marks;
  }

  public Marks withDirectoryPolicy(int id) {
    return new Marks(id, xattrCount, closedToSuperuser, hasQuota);
  }

  public Marks withXAttrs(int count, boolean nowClosedToSuperuser) {
    return new Marks(directoryPolicy, count, nowClosedToSuperuser, hasQuota);
  }

  public Marks withQuota(boolean nowHasQuota) {
    return new Marks(directoryPolicy, xattrCount, closedToSuperuser, nowHasQuota);
  }
}
