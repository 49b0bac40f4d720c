package io.tidefs.internal.store;

import org.jspecify.annotations.Nullable;

/** What a commit does to one row. */
public sealed interface Change {
  Key<?> key();

  /** The row afterwards, or null if there is none. */
  @Nullable Row row();

  /** Adds a row. If its key is taken, the whole commit fails with a conflict. */
  record Insert(Row row) implements Change {
    @Override
    public Key<?> key() {
      return row.key();
    }
  }

  /** Adds a row or replaces it. */
  record Put(Row row) implements Change {
    @Override
    public Key<?> key() {
      return row.key();
    }
  }

  /** Removes a row if it is there. */
  record Delete(Key<?> key) implements Change {
    @Override
    public @Nullable Row row() {
      return null;
    }
  }
}
