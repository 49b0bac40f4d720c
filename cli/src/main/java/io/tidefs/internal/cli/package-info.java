/** The {@code tidefs} command. */
@NullMarked
package io.tidefs.internal.cli;

import org.jspecify.annotations.NullMarked;
