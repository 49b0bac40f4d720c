package io.tidefs.internal.store;

import java.util.List;

/** An immutable row of one {@link Table}. */
public interface Row {
  Key<?> key();

  /** The row's values, in the order of its table's columns. */
  List<Object> values();
}
