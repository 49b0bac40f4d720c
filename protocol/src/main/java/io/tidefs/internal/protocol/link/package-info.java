/** TCP links over KryoNet that pack all waiting messages into one frame. */
@NullMarked
package io.tidefs.internal.protocol.link;

import org.jspecify.annotations.NullMarked;
