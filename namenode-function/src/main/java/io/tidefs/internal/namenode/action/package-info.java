/** The OpenWhisk action around a NameNode: its HTTP server, its links and its life cycle. */
@NullMarked
package io.tidefs.internal.namenode.action;

import org.jspecify.annotations.NullMarked;
