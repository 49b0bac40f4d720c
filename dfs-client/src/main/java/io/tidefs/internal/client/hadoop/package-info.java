/** Hadoop's {@code ClientProtocol} in terms of TideFS's requests and replies. */
@NullMarked
package io.tidefs.internal.client.hadoop;

import org.jspecify.annotations.NullMarked;
