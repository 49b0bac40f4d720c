/** A function platform for one machine, with OpenWhisk's REST API and a process per instance. */
@NullMarked
package io.tidefs.internal.platform;

import org.jspecify.annotations.NullMarked;
