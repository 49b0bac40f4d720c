/** The binary form of messages, derived from the records that define them. */
@NullMarked
package io.tidefs.internal.protocol.wire;

import org.jspecify.annotations.NullMarked;
