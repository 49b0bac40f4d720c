/** The commands and their flags. */
@NullMarked
package io.tidefs.internal.bench.command;

import org.jspecify.annotations.NullMarked;
