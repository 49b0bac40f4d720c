/**
 * Decides whether a history of concurrent file system calls is linearizable. Plain Java, and
 * independent of TideFS's own rules, which it is there to judge.
 */
@NullMarked
package io.tidefs.internal.bench.history;

import org.jspecify.annotations.NullMarked;
