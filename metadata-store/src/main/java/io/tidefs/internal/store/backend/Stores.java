package io.tidefs.internal.store.backend;

import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.protocol.settings.StoreEngine;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.jdbc.JdbcStore;

/**
 * How the function and the shim reach the store. Commands always use {@link JdbcStore}, which reads
 * the same tables and takes up none of the cluster's node ids.
 */
public final class Stores {
  private Stores() {}

  /**
   * Connects through ClusterJ if the settings have its connect string, and otherwise through JDBC.
   *
   * @param connections how many transactions may be open at once
   * @throws StoreException if the store cannot be reached, or is not in this release's format
   */
  public static MetadataStore open(Settings settings, int connections) {
    if (!usesClusterj(settings)) {
      return JdbcStore.open(settings, connections);
    }
    if (settings.get(Settings.STORE_ENGINE) == StoreEngine.INNODB) {
      throw StoreException.fatal(
          "ClusterJ reaches only NDB's tables, but " + Settings.STORE_ENGINE.name() + " is innodb");
    }
    return ClusterjFiles.backendIn(settings.get(Settings.CLUSTERJ_FILES))
        .open(settings, connections);
  }

  public static boolean usesClusterj(Settings settings) {
    return !settings.get(Settings.CLUSTERJ_CONNECT_STRING).isBlank();
  }
}
