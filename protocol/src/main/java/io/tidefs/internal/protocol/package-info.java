/** What every part of TideFS agrees on: names, paths and their routing to deployments. */
@NullMarked
package io.tidefs.internal.protocol;

import org.jspecify.annotations.NullMarked;
