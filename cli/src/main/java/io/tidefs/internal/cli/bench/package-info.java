/** What the benchmark can see and change of the local cluster. */
@NullMarked
package io.tidefs.internal.cli.bench;

import org.jspecify.annotations.NullMarked;
