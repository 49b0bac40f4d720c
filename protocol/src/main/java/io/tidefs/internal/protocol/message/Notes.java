package io.tidefs.internal.protocol.message;

/**
 * What an instance says beside a reply.
 *
 * @param deployments how many there are, which is how clients learn it, or 0 to say nothing
 * @param cached whether the reply came from the cache at once
 * @param thrashing whether it keeps fetching again what it has had to evict
 */
public record Notes(int deployments, boolean cached, boolean thrashing) {
  public static final Notes NONE = new Notes(0, false, false);
}
