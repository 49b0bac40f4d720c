/** What instances report through the store, since nothing else outlives them: counts and logs. */
@NullMarked
package io.tidefs.internal.store.telemetry;

import org.jspecify.annotations.NullMarked;
