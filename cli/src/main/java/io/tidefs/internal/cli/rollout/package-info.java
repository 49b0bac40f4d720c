/** {@code tidefs deploy}: a release's way into a store and an OpenWhisk that others run. */
@NullMarked
package io.tidefs.internal.cli.rollout;

import org.jspecify.annotations.NullMarked;
