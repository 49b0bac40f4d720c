/** Puts the NameNode actions on any platform that speaks OpenWhisk's REST API. */
@NullMarked
package io.tidefs.internal.deploy;

import org.jspecify.annotations.NullMarked;
