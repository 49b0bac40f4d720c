/** What to measure, and in which order. It runs in the JVM of the command. */
@NullMarked
package io.tidefs.internal.bench.trial;

import org.jspecify.annotations.NullMarked;
