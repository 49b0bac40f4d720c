/** Entry points of the local cluster's own background processes. */
@NullMarked
package io.tidefs.internal.cli.service;

import org.jspecify.annotations.NullMarked;
