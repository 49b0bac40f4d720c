package io.tidefs.internal.bench;

/** The operations that ended in a stretch of time on the clock. */
record Sample(long operations, long nanos) {
  static final Sample NONE = new Sample(0, 0);

  Sample plus(Sample other) {
    return new Sample(operations + other.operations, nanos + other.nanos);
  }

  double seconds() {
    return nanos / 1e9;
  }

  double perSecond() {
    return operations / seconds();
  }
}
