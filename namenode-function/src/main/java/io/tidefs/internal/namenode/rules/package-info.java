/**
 * What HDFS does, as functions from rows to row changes and a reply. Nothing here knows of locks,
 * caches, retries or threads, and any of it may be run several times for one call.
 */
@NullMarked
package io.tidefs.internal.namenode.rules;

import org.jspecify.annotations.NullMarked;
