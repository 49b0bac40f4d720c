/** Results, as JSON, as tables and as a page. */
@NullMarked
package io.tidefs.internal.bench.report;

import org.jspecify.annotations.NullMarked;
