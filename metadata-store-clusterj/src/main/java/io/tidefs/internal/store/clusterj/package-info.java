/** The store through ClusterJ, which talks to NDB's data nodes with no mysqld in between. */
@NullMarked
package io.tidefs.internal.store.clusterj;

import org.jspecify.annotations.NullMarked;
