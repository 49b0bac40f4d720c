package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import java.time.Duration;

/** What the threads that serve DataNodes share with the {@link ReplicationMonitor}. */
record Custody(
    HostFiles hosts,
    DatanodeRegistry registry,
    Liveness liveness,
    Inventory inventory,
    Evidence evidence,
    Orders orders,
    Arrivals arrivals) {
  static Custody of(MetadataStore store, String pool, Settings settings, Clock clock) {
    HostFiles hosts = new HostFiles(settings);
    Inventory inventory = new Inventory();
    DatanodeRegistry registry = new DatanodeRegistry(store, hosts, inventory, clock);
    Duration deadAfter = settings.get(Settings.DATANODE_DEAD_AFTER);
    Evidence evidence = new Evidence();
    return new Custody(
        hosts,
        registry,
        new Liveness(registry, deadAfter, clock),
        inventory,
        evidence,
        new Orders(pool, clock),
        new Arrivals(store, evidence, deadAfter, clock));
  }
}
