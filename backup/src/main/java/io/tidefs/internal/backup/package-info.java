/** Puts a whole namespace, from any source, into an empty store of any back end. */
@NullMarked
package io.tidefs.internal.backup;

import org.jspecify.annotations.NullMarked;
