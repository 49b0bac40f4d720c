/** The always-on service that stock DataNodes take for their NameNode. It keeps no state. */
@NullMarked
package io.tidefs.internal.shim;

import org.jspecify.annotations.NullMarked;
