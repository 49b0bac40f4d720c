/**
 * Keeps the instances' caches from ever answering with an old row: who is caching, under what
 * lease, and how a writer tells them. {@code docs/architecture.md} gives the five rules.
 */
@NullMarked
package io.tidefs.internal.coherence;

import org.jspecify.annotations.NullMarked;
