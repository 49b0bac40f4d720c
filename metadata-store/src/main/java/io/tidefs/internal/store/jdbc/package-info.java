/** The store over JDBC, in SQL that means the same on InnoDB and on MySQL NDB Cluster. */
@NullMarked
package io.tidefs.internal.store.jdbc;

import org.jspecify.annotations.NullMarked;
