/** Reads the namespace of a stock HDFS from its NameNode's files. See {@code docs/migrating.md}. */
@NullMarked
package io.tidefs.internal.backup.hdfs;

import org.jspecify.annotations.NullMarked;
