/** Checks a file system's promises while its processes are killed, frozen and cut off. */
@NullMarked
package io.tidefs.internal.bench.chaos;

import org.jspecify.annotations.NullMarked;
