/**
 * The web page and the metrics. It only reads the store, so it starts no instance and keeps none.
 */
@NullMarked
package io.tidefs.internal.console;

import org.jspecify.annotations.NullMarked;
