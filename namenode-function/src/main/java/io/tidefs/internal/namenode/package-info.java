/** The NameNode function: rules, cache and pipeline, and the action that they run in. */
@NullMarked
package io.tidefs.internal.namenode;

import org.jspecify.annotations.NullMarked;
