/** Hadoop RPC and WebHDFS over the client's adapter. It keeps nothing that it cannot lose. */
@NullMarked
package io.tidefs.internal.gateway;

import org.jspecify.annotations.NullMarked;
