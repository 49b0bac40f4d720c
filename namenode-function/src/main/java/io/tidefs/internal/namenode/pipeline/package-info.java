/** Takes calls to the cache or, merged into few transactions, to the store. */
@NullMarked
package io.tidefs.internal.namenode.pipeline;

import org.jspecify.annotations.NullMarked;
