package io.tidefs.internal.acceptance.comparison;

/** A user, and the Hadoop interface that they call through. */
record Caller(User user, Via via) {
  static final Caller INSPECTOR = new Caller(User.SUPERUSER, Via.PROTOCOL);

  enum Via {
    FILE_SYSTEM,
    FILE_CONTEXT,
    PROTOCOL
  }

  @Override
  public String toString() {
    return user + " via " + via;
  }
}
