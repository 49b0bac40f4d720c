package io.tidefs.internal.protocol.message;

/**
 * What an instance says beside a reply.
 *
 * @param deployments how many there are, which is how clients learn it, or 0 to say nothing
 * @param cached whether the reply came from the cache at once
 * @param thrashing whether it keeps fetching again what it has had to evict
 * @param crowdedMachine 0 if its machine has a core to spare, and else a number that all instances
 *     on that machine give
 */
public record Notes(int deployments, boolean cached, boolean thrashing, int crowdedMachine) {
  public static final Notes NONE = new Notes(0, false, false, 0);
}
