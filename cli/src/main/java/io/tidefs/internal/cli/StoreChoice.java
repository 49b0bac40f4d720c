package io.tidefs.internal.cli;

import io.tidefs.internal.backup.Namespace;
import io.tidefs.internal.backup.Restore;
import io.tidefs.internal.cli.cluster.FsckTarget;
import io.tidefs.internal.cli.cluster.Installation;
import io.tidefs.internal.cli.cluster.LocalCluster;
import io.tidefs.internal.cli.service.SettingsFile;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.jdbc.Migrations;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The store that a backup command works on: the local cluster's, or the one that a file names. */
final class StoreChoice {
  private final LocalCluster cluster;

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description = "Use the store that these settings name, and no local cluster.")
  private @Nullable Path file;

  interface Work<T> {
    T on(MetadataStore store) throws IOException;
  }

  StoreChoice(LocalCluster cluster) {
    this.cluster = cluster;
  }

  <T> T use(Work<T> work) throws IOException {
    Settings settings =
        file == null ? new FsckTarget(cluster.root(), false).settings() : read(file);
    try (MetadataStore store = JdbcStore.open(settings, 1)) {
      return work.on(store);
    } catch (StoreException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Makes the tables if need be. Returns the shim's address if it has started a local cluster. */
  Optional<String> restore(Namespace source, Consumer<String> progress) throws IOException {
    try {
      if (file == null) {
        return Optional.of(cluster.restore(Installation.current(), source, progress::accept));
      }
      Migrations.apply(read(file));
    } catch (StoreException e) {
      throw new IOException(e.getMessage(), e);
    }
    return use(
        store -> {
          new Restore(store, Clock.SYSTEM, progress).run(source, Restore.NOTICE);
          return Optional.empty();
        });
  }

  private static Settings read(Path file) throws IOException {
    try {
      Settings settings = new Settings(SettingsFile.read(file)::get);
      settings.get(Settings.STORE_URL);
      return settings;
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }
}
