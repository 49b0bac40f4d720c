/** Writes and reads dumps. {@code docs/backup.md} has their format. */
@NullMarked
package io.tidefs.internal.backup.dump;

import org.jspecify.annotations.NullMarked;
