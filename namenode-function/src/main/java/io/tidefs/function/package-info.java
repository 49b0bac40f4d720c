/** The one class that operators name, as the {@code main} of an action on a Java runtime. */
@NullMarked
package io.tidefs.function;

import org.jspecify.annotations.NullMarked;
