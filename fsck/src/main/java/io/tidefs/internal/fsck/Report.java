package io.tidefs.internal.fsck;

/** Where findings go as they are made. It ends with one call of finish or of fail. */
interface Report {
  void add(Finding finding);

  /** Says that another pass begins, because the last one has repaired something. */
  void checkAgain();

  /** Takes the last pass's tally, and the number of repairs in all passes. */
  void finish(Tally tally, long repaired);

  void fail(String reason);
}
