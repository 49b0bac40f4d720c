package io.tidefs.internal.store;

/** How a read holds its row until the transaction ends, from weakest to strongest. */
public enum Lock {
  NONE,
  SHARED,
  EXCLUSIVE
}
