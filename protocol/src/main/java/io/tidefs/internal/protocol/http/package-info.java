/** Guards for the JDK's HTTP server, which the action and the local platform share. */
@NullMarked
package io.tidefs.internal.protocol.http;

import org.jspecify.annotations.NullMarked;
