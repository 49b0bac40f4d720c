/** The JVMs that a run forks: those of the load, and those of stock HDFS. */
@NullMarked
package io.tidefs.internal.bench.fork;

import org.jspecify.annotations.NullMarked;
