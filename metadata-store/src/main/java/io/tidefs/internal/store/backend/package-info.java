/** Opens the store through the back end that the settings choose. */
@NullMarked
package io.tidefs.internal.store.backend;

import org.jspecify.annotations.NullMarked;
