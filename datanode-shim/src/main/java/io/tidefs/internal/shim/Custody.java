package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;

/** What the threads that serve DataNodes share with the {@link ReplicationMonitor}. */
record Custody(
    HostFiles hosts,
    DatanodeRegistry registry,
    Liveness liveness,
    Inventory inventory,
    Evidence evidence,
    Orders orders) {
  static Custody of(MetadataStore store, String pool, Settings settings, Clock clock) {
    HostFiles hosts = new HostFiles(settings);
    Inventory inventory = new Inventory();
    DatanodeRegistry registry = new DatanodeRegistry(store, hosts, inventory, clock);
    Liveness liveness = new Liveness(registry, settings.get(Settings.DATANODE_DEAD_AFTER), clock);
    return new Custody(
        hosts, registry, liveness, inventory, new Evidence(), new Orders(pool, clock));
  }
}
