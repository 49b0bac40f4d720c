/**
 * What lets a dump show one moment of a store that has no snapshots, while writers go on. See
 * {@code docs/backup.md}.
 */
@NullMarked
package io.tidefs.internal.store.journal;

import org.jspecify.annotations.NullMarked;
