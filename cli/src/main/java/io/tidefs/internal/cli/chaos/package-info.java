/** Finds and strikes the local cluster's processes and connections, for {@code bench chaos}. */
@NullMarked
package io.tidefs.internal.cli.chaos;

import org.jspecify.annotations.NullMarked;
