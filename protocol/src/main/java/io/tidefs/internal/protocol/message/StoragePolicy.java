package io.tidefs.internal.protocol.message;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** HDFS's storage policies, by id. Storage types go by the names that DataNodes report. */
public enum StoragePolicy {
  PROVIDED(1, "PROVIDED DISK", "PROVIDED DISK", "PROVIDED DISK"),
  COLD(2, "ARCHIVE", "", ""),
  WARM(5, "DISK ARCHIVE", "DISK ARCHIVE", "DISK ARCHIVE"),
  HOT(7, "DISK", "", "ARCHIVE"),
  ONE_SSD(10, "SSD DISK", "SSD DISK", "SSD DISK"),
  ALL_SSD(12, "SSD", "DISK", "DISK"),
  ALL_NVDIMM(14, "NVDIMM", "DISK", "DISK"),
  LAZY_PERSIST(15, "RAM_DISK DISK", "DISK", "DISK");

  /** In place of an id: that of the nearest ancestor with a policy applies, or else HOT. */
  public static final int UNSET = 0;

  private final int id;
  private final String types;
  private final String creationFallbacks;
  private final String replicationFallbacks;

  StoragePolicy(int id, String types, String creationFallbacks, String replicationFallbacks) {
    this.id = id;
    this.types = types;
    this.creationFallbacks = creationFallbacks;
    this.replicationFallbacks = replicationFallbacks;
  }

  /** The policy with that id, or HOT if there is none. */
  public static StoragePolicy of(int id) {
    for (StoragePolicy policy : values()) {
      if (policy.id == id) {
        return policy;
      }
    }
    return HOT;
  }

  public static Optional<StoragePolicy> named(String name) {
    return Stream.of(values()).filter(policy -> policy.name().equalsIgnoreCase(name)).findFirst();
  }

  public int id() {
    return id;
  }

  /** The type for each replica in turn. The last is also for all further ones. */
  public List<String> types() {
    return words(types);
  }

  /** What a new block may use if a type has no room. */
  public List<String> creationFallbacks() {
    return words(creationFallbacks);
  }

  /** What a copy of a block may use if a type has no room. */
  public List<String> replicationFallbacks() {
    return words(replicationFallbacks);
  }

  /** Whether a file gets it only when it is created, and then keeps it. */
  public boolean isFixedAtCreation() {
    return this == LAZY_PERSIST;
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
  }
}
