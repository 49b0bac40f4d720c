package io.tidefs.internal.cli.logs;

import io.tidefs.internal.cli.cluster.LogPlaces;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.jdbc.JdbcStore;
import io.tidefs.internal.store.telemetry.StoredLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The logs that some names stand for. It can grow, as services and instances start. */
public final class LogSelection implements AutoCloseable {
  public static final String SERVICES = "services";
  public static final String INSTANCES = "instances";
  private static final String AUDIT = "audit";

  /** Gives the store's settings, if a log turns out to need them. */
  @FunctionalInterface
  private interface StoreSettings {
    Settings get() throws IOException;
  }

  private final List<String> names;
  private final @Nullable LogPlaces local;
  private final StoreSettings storeSettings;
  private final Consumer<String> noticeTo;
  private final Map<String, Tail> tails = new LinkedHashMap<>();
  private @Nullable MetadataStore store;

  private LogSelection(
      List<String> names,
      @Nullable LogPlaces local,
      StoreSettings storeSettings,
      Consumer<String> noticeTo) {
    this.names = names;
    this.local = local;
    this.storeSettings = storeSettings;
    this.noticeTo = noticeTo;
  }

  public static LogSelection ofLocalCluster(
      List<String> names, LogPlaces places, Consumer<String> noticeTo) throws IOException {
    List<String> known = new ArrayList<>(List.of(AUDIT, INSTANCES, SERVICES));
    known.addAll(places.services().keySet());
    for (String name : names) {
      if (!known.contains(name) && !places.instances().containsKey(name)) {
        throw new IOException(
            "There is no log \"%s\". Name %s, or an instance's id."
                .formatted(name, String.join(", ", known)));
      }
    }
    return new LogSelection(names, places, places::storeSettings, noticeTo);
  }

  public static LogSelection ofStore(
      List<String> names, Settings settings, Consumer<String> noticeTo) throws IOException {
    if (!List.of(AUDIT, INSTANCES).containsAll(names)) {
      throw new IOException("The store holds only the logs audit and instances.");
    }
    return new LogSelection(names, null, () -> settings, noticeTo);
  }

  /** Whether it is one log for good, whose lines need no label. */
  public boolean isSingle() throws IOException {
    return names.size() == 1
        && !names.contains(SERVICES)
        && !(names.contains(INSTANCES) && local != null && local.hasLocalInstances());
  }

  /** The logs that there are now, by label. One that was there before keeps its place. */
  public Map<String, Tail> tails() throws IOException {
    tails.values().removeIf(tail -> tail instanceof FileTail file && file.isGone());
    for (String name : names) {
      if (name.equals(AUDIT)) {
        addStored(name, StoredLog.AUDIT);
      } else if (local == null || (name.equals(INSTANCES) && !local.hasLocalInstances())) {
        addStored(name, StoredLog.INSTANCES);
      } else {
        filesOf(name, local)
            .forEach((label, file) -> tails.computeIfAbsent(label, key -> new FileTail(file)));
      }
    }
    return Collections.unmodifiableMap(tails);
  }

  private static Map<String, Path> filesOf(String name, LogPlaces local) throws IOException {
    if (name.equals(SERVICES)) {
      return local.services();
    }
    Map<String, Path> files = local.instances();
    if (!name.equals(INSTANCES)) {
      files.putAll(local.services());
      files.keySet().retainAll(Set.of(name));
    }
    return files;
  }

  private void addStored(String label, StoredLog log) throws IOException {
    if (store == null) {
      store = open(storeSettings.get());
    }
    if (!tails.containsKey(label)) {
      tails.put(label, new StoreTail(store, log, noticeTo));
    }
  }

  private static MetadataStore open(Settings settings) throws IOException {
    try {
      return JdbcStore.open(settings, 1);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage() + ".", e);
    }
  }

  @Override
  public void close() {
    if (store != null) {
      store.close();
    }
  }
}
