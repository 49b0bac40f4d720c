/** The calls that a load JVM makes, and how it times and checks them. */
@NullMarked
package io.tidefs.internal.bench.load;

import org.jspecify.annotations.NullMarked;
