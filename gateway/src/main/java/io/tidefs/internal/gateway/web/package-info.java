/** The NameNode's half of WebHDFS. The other half, which carries the bytes, is the DataNodes'. */
@NullMarked
package io.tidefs.internal.gateway.web;

import org.jspecify.annotations.NullMarked;
