/** The one class that users name, in their Hadoop configuration. */
@NullMarked
package io.tidefs.client;

import org.jspecify.annotations.NullMarked;
