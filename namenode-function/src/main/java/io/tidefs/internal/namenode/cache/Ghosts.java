package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.store.row.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Remembers roughly which entries were evicted lately, to tell a cache that is too small from one
 * that is merely meeting new names. Each takes a two-byte fingerprint, until another takes its
 * place.
 */
final class Ghosts {
  // Room for about four times as many as the cache holds, which is what more instances could add.
  private static final int CACHE_BYTES_PER_GHOST = 100;
  private static final int MOST = 1 << 26;

  private final int capacity;
  private short @Nullable [] fingerprints;

  Ghosts(long cacheBytes) {
    capacity = (int) Math.min(MOST, cacheBytes / CACHE_BYTES_PER_GHOST + 1);
  }

  void evicted(Entry entry) {
    if (fingerprints == null) {
      fingerprints = new short[capacity];
    }
    long hash = hash(entry);
    fingerprints[place(hash)] = fingerprint(hash);
  }

  /** Says whether the entry was among them, which it no longer is. */
  boolean revive(Entry entry) {
    long hash = hash(entry);
    if (fingerprints == null || fingerprints[place(hash)] != fingerprint(hash)) {
      return false;
    }
    fingerprints[place(hash)] = 0;
    return true;
  }

  void clear() {
    fingerprints = null;
  }

  private static long hash(Entry entry) {
    return entry.id() * 0x9e3779b97f4a7c15L;
  }

  private int place(long hash) {
    return (int) (((hash >>> 32) * capacity) >>> 32);
  }

  private static short fingerprint(long hash) {
    return (short) (hash >>> 16 | 1);
  }
}
