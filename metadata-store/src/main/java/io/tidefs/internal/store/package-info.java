/** Rows and transactions: the narrow seam between the file system's rules and any database. */
@NullMarked
package io.tidefs.internal.store;

import org.jspecify.annotations.NullMarked;
