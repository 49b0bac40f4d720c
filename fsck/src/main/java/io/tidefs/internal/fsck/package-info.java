/**
 * Checks a live file system, and mends it. A scan without locks only raises suspicions; each is
 * judged in a short transaction under the locks that writers take. See {@code docs/fsck.md}.
 */
@NullMarked
package io.tidefs.internal.fsck;

import org.jspecify.annotations.NullMarked;
