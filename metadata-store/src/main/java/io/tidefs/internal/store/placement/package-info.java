/** The DataNodes as the store knows them, and the choice of where replicas go. */
@NullMarked
package io.tidefs.internal.store.placement;

import org.jspecify.annotations.NullMarked;
