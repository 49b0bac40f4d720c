/** Every setting of TideFS, with its default and its parser. */
@NullMarked
package io.tidefs.internal.protocol.settings;

import org.jspecify.annotations.NullMarked;
