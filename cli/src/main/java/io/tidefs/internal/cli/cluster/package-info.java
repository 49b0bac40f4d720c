/** The local cluster: its directory, its processes, and how they are started and stopped. */
@NullMarked
package io.tidefs.internal.cli.cluster;

import org.jspecify.annotations.NullMarked;
