/** Reads and follows logs, in files and in the store, for {@code tidefs logs}. */
@NullMarked
package io.tidefs.internal.cli.logs;

import org.jspecify.annotations.NullMarked;
