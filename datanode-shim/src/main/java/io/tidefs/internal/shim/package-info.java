/**
 * The always-on service that stock DataNodes take for their NameNode. Its state is in the store.
 */
@NullMarked
package io.tidefs.internal.shim;

import org.jspecify.annotations.NullMarked;
