package io.tidefs.internal.store.clusterj;

import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.backend.Backend;
import io.tidefs.internal.store.jdbc.JdbcStore;

/** The way into this jar. It opens the tables that were made through {@code tidefs.store.url}. */
public final class ClusterjBackend implements Backend {
  @Override
  public MetadataStore open(Settings settings, int connections) {
    return new ClusterjStore(
        new ApiNode.Address(
            settings.get(Settings.CLUSTERJ_CONNECT_STRING).strip(), JdbcStore.databaseIn(settings)),
        connections);
  }
}
