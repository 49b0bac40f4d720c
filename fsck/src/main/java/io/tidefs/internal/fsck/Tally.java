package io.tidefs.internal.fsck;

/** What one pass has seen. On a busy system an entry that moves may be counted twice, or never. */
final class Tally {
  long directories;
  long files;
  long blocks;
  long underReplicatedBlocks;
  long unchecked;
  long repaired;
  long damageLeft;

  void count(Finding finding) {
    if (finding.repair() != null) {
      repaired++;
    } else if (finding.problem().isDamage()) {
      damageLeft++;
    } else if (finding.problem() == Problem.UNCHECKED) {
      unchecked++;
    }
  }
}
