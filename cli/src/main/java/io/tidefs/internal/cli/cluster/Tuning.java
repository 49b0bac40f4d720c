package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.protocol.settings.Setting;
import io.tidefs.internal.protocol.settings.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The settings that {@code up --set} has given, checked, and sorted by who reads them. */
record Tuning(
    Map<String, String> ofFunction, Map<String, String> ofClients, Map<String, String> ofConsole) {

  // The rest say how clients and the cluster find each other, which is for `up` to decide.
  private static final List<Setting<?>> OF_CLIENTS =
      Settings.OF_CLIENTS.stream()
          .filter(setting -> setting.name().startsWith("tidefs.client."))
          .filter(setting -> !List.of(Settings.LINK_HOST, Settings.LINK_PORT).contains(setting))
          .toList();

  private static final List<Setting<?>> OF_CONSOLE = List.of(Settings.CONSOLE_BROWSE);

  private static final List<Setting<?>> ALL =
      Stream.of(Settings.TUNABLE, OF_CLIENTS, OF_CONSOLE).flatMap(List::stream).toList();
  private static final List<Setting<?>> SECRETS =
      List.of(Settings.STORE_PASSWORD, Settings.PEER_SECRET, Settings.ACTION_TOKEN);

  /** Picks the settings out of the flags. An empty value stands for the default. */
  static Tuning in(Map<String, String> flags) {
    Map<String, String> values = new HashMap<>();
    flags.forEach(
        (flag, value) -> {
          if (flag.startsWith(LocalCluster.SETTING_PREFIX)) {
            String name = flag.substring(LocalCluster.SETTING_PREFIX.length());
            Setting<?> setting = named(name);
            if (!value.isEmpty()) {
              check(setting, value);
              values.put(name, value.strip());
            }
          }
        });
    Settings settings = new Settings(values::get);
    return new Tuning(
        settings.given(Settings.TUNABLE), settings.given(OF_CLIENTS), settings.given(OF_CONSOLE));
  }

  private static Setting<?> named(String name) {
    if (SECRETS.stream().map(Setting::name).anyMatch(name::equals)) {
      throw new ClusterException(
          "--set must not hold a secret such as " + name + ", as other users can see it.");
    }
    return ALL.stream()
        .filter(setting -> setting.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new ClusterException(
                    "--set does not take \"%s\". It takes %s."
                        .formatted(
                            name,
                            ALL.stream()
                                .map(Setting::name)
                                .sorted()
                                .collect(Collectors.joining(", ")))));
  }

  private static void check(Setting<?> setting, String value) {
    try {
      new Settings(name -> value).get(setting);
    } catch (IllegalArgumentException e) {
      throw new ClusterException(e.getMessage() + ".", e);
    }
  }
}
