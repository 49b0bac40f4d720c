/**
 * What clients and instances say to each other. The records are the wire format: their components
 * and the order of enum constants must not change. A new need takes a new case with a new tag.
 */
@NullMarked
package io.tidefs.internal.protocol.message;

import org.jspecify.annotations.NullMarked;
