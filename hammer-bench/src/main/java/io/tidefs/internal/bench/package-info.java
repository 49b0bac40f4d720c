/** A metadata benchmark for any Hadoop file system, with stock HDFS as its yardstick. */
@NullMarked
package io.tidefs.internal.bench;

import org.jspecify.annotations.NullMarked;
