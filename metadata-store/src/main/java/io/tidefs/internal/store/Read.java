package io.tidefs.internal.store;

/** One row to read. */
public record Read(Key<?> key, Lock lock) {}
