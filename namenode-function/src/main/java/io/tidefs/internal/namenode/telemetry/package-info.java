/** Counts and logs an instance's calls, and reports them through the store. */
@NullMarked
package io.tidefs.internal.namenode.telemetry;

import org.jspecify.annotations.NullMarked;
