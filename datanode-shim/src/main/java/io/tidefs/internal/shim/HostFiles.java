package io.tidefs.internal.shim;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidefs.internal.protocol.Hosts;
import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.message.Duty;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.Table;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.DNSToSwitchMapping;
import org.apache.hadoop.net.ScriptBasedMapping;
import org.apache.hadoop.util.HostsFileReader;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the operator says of hosts through Hadoop's own settings: their racks, and which must go.
 */
final class HostFiles {
  private static final Logger LOG = LoggerFactory.getLogger(HostFiles.class);

  private final Warnings warnings = new Warnings(LOG::warn, System::nanoTime);
  private final DNSToSwitchMapping racks;
  private final String excludeFile;

  /** Entries of the form host or host:port. Null until the file has been read. */
  private volatile @Nullable Set<String> excluded;

  HostFiles(Settings settings) {
    Configuration conf = new Configuration();
    for (var setting :
        List.of(Settings.TOPOLOGY_MAPPING, Settings.TOPOLOGY_SCRIPT, Settings.TOPOLOGY_TABLE)) {
      if (!settings.get(setting).isEmpty()) {
        conf.set(setting.name(), settings.get(setting));
      }
    }
    racks =
        ReflectionUtils.newInstance(
            conf.getClass(
                Settings.TOPOLOGY_MAPPING.name(),
                ScriptBasedMapping.class,
                DNSToSwitchMapping.class),
            conf);
    excludeFile = settings.get(Settings.HOSTS_EXCLUDE);
    readExcluded();
  }

  void refresh() {
    racks.reloadCachedMappings();
    readExcluded();
  }

  /** Gives nothing if the mapping fails. */
  Optional<String> rackOf(DatanodeAddress node) {
    List<String> found = racks.resolve(List.of(node.ip()));
    String rack = found == null || found.isEmpty() ? null : found.get(0);
    if (rack == null
        || !rack.startsWith("/")
        || rack.getBytes(UTF_8).length > Table.MAX_TEXT_BYTES) {
      warnings.warn("The topology mapping gives no usable rack for " + node.ip());
      return Optional.empty();
    }
    return Optional.of(rack);
  }

  Duty dutyOf(DatanodeAddress node, Duty before) {
    Set<String> entries = excluded;
    if (entries == null) {
      return before;
    }
    boolean mustGo =
        Stream.of(node.ip(), node.hostName())
            .anyMatch(
                host ->
                    entries.contains(host) || entries.contains(host + ":" + node.transferPort()));
    if (!mustGo) {
      return Duty.IN_SERVICE;
    }
    return before == Duty.IN_SERVICE ? Duty.DECOMMISSIONING : before;
  }

  private void readExcluded() {
    Set<String> entries = new HashSet<>();
    try {
      if (!excludeFile.isEmpty()) {
        HostsFileReader.readFileToSet("excluded", excludeFile, entries);
      }
      List.copyOf(entries).forEach(entry -> entries.add(Hosts.byAddress(entry)));
      excluded = entries;
    } catch (IOException e) {
      LOG.error(
          "Cannot read {}, so no DataNode changes its state: {}",
          Settings.HOSTS_EXCLUDE.name(),
          e.toString());
    }
  }
}
