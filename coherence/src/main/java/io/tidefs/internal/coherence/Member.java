package io.tidefs.internal.coherence;

/** An instance that may be caching, and where it takes invalidations. */
public record Member(String instance, Territory territory, String host, int port) {}
