/** The rows of the store, one type for each table. */
@NullMarked
package io.tidefs.internal.store.row;

import org.jspecify.annotations.NullMarked;
