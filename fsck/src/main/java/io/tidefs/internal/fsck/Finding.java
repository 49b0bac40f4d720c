package io.tidefs.internal.fsck;

import org.jspecify.annotations.Nullable;

/**
 * One line of the report.
 *
 * @param repair what has been done about it, if anything
 */
record Finding(Problem problem, @Nullable String path, String detail, @Nullable String repair) {}
