/** Asks DataNodes themselves about their replicas. */
@NullMarked
package io.tidefs.internal.probe;

import org.jspecify.annotations.NullMarked;
