/** The hybrid RPC: calls go by TCP link where there is one, and else through OpenWhisk. */
@NullMarked
package io.tidefs.internal.client.rpc;

import org.jspecify.annotations.NullMarked;
