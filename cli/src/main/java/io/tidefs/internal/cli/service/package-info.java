/** Entry points of the services, for the local cluster and for {@code tidefs serve}. */
@NullMarked
package io.tidefs.internal.cli.service;

import org.jspecify.annotations.NullMarked;
