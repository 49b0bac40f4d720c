package io.tidefs.internal.cli.cluster;

import com.sun.management.OperatingSystemMXBean;
import io.tidefs.internal.cli.service.ConsoleMain;
import io.tidefs.internal.cli.service.GatewayMain;
import io.tidefs.internal.cli.service.PlatformMain;
import io.tidefs.internal.cli.service.PlatformSettings;
import io.tidefs.internal.cli.service.PropertiesText;
import io.tidefs.internal.cli.service.ShimMain;
import io.tidefs.internal.deploy.ActionPlan;
import io.tidefs.internal.platform.PlatformConfig;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.zookeeper.server.quorum.QuorumPeerMain;

/** The command lines and settings of the services that run in a JVM. */
final class JavaLaunches {
  private static final int MAX_IN_FLIGHT = 1024;
  private static final Duration MAX_WAIT = Duration.ofSeconds(60);

  private final ClusterDirectory directory;
  private final Installation installation;
  private final Wiring wiring;

  JavaLaunches(ClusterDirectory directory, Installation installation, Wiring wiring) {
    this.directory = directory;
    this.installation = installation;
    this.wiring = wiring;
  }

  /** All that this cluster should be running: the store if it is given, and the JVMs. */
  List<Launch> all(Optional<Launch> store) throws IOException {
    List<Launch> launches = new ArrayList<>();
    store.ifPresent(launches::add);
    if (wiring.options().externalZooKeeper().isEmpty()) {
      launches.add(zooKeeper());
    }
    if (wiring.options().externalOpenWhisk().isEmpty()) {
      launches.add(platform());
    }
    launches.add(
        withSettings(Services.SHIM, ShimMain.class, wiring.shimSettings(directory.excludeFile())));
    for (int index = 0; index < wiring.options().dataNodes(); index++) {
      launches.add(dataNode(Services.dataNode(index)));
    }
    launches.add(gateway());
    launches.add(withSettings(Services.CONSOLE, ConsoleMain.class, wiring.consoleSettings()));
    launches.add(watchdog(launches));
    return launches;
  }

  private Launch watchdog(List<Launch> watched) throws IOException {
    List<String> command = command(Services.WATCHDOG, Services.WATCHDOG, WatchdogMain.class);
    command.add(directory.root().toString());
    return new Launch(
        Services.WATCHDOG, command, Watchdog.settingsFor(watched), installation.buildStamp());
  }

  private Launch gateway() throws IOException {
    Map<String, String> settings = HadoopFiles.settingsIn(directory.gatewaySite());
    settings.putAll(wiring.gatewaySettings());
    return withSettings(Services.GATEWAY, GatewayMain.class, settings);
  }

  private Launch zooKeeper() throws IOException {
    Map<String, String> settings = new TreeMap<>();
    settings.put("dataDir", directory.data().resolve(Services.ZOOKEEPER).toString());
    settings.put("clientPortAddress", Ports.HOST);
    settings.put("clientPort", Integer.toString(wiring.port(Services.ZOOKEEPER)));
    settings.put("admin.enableServer", "false");
    settings.put("maxClientCnxns", "0");
    settings.put("tickTime", "500");
    settings.put("minSessionTimeout", "2000");
    settings.put("maxSessionTimeout", "60000");
    settings.put("preAllocSize", "4096");
    settings.put("autopurge.purgeInterval", "1");
    return withSettings(Services.ZOOKEEPER, QuorumPeerMain.class, settings);
  }

  private Launch platform() throws IOException {
    ActionPlan actions = wiring.actions();
    List<String> function = installation.java("function");
    // What a container's memory limit would tell the JVM.
    function.add("-XX:MaxRAM=" + actions.memoryMb() + "m");
    function.add("@" + directory.functionFlags());
    function.addAll(List.of(label(), "-jar", installation.functionJar().toString()));
    PlatformConfig config =
        new PlatformConfig(
            wiring.port(Services.PLATFORM),
            wiring.credentials().openWhiskAuth(),
            Map.of(actions.image(), function),
            Math.max(halfOfMemoryMb(), 2 * actions.memoryMb()),
            MAX_IN_FLIGHT,
            MAX_WAIT,
            wiring.options().idle(),
            Services.INSTANCE_GRACE,
            directory.instanceRecords(),
            directory.instanceLogs());
    // Changed actions mean a restart. An update would leave the old instances serving their links.
    return withSettings(
        Services.PLATFORM,
        PlatformMain.class,
        PlatformSettings.of(config, actions, directory.actionCount()));
  }

  private static int halfOfMemoryMb() {
    long bytes =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    return (int) ((bytes >> 20) / 2);
  }

  private Launch dataNode(String name) throws IOException {
    Map<String, String> settings = new TreeMap<>();
    settings.put("fs.defaultFS", "hdfs://" + wiring.address(Services.SHIM));
    // By way of the working directory, because Hadoop trips over a comma or a % in this path.
    Path blocks = directory.root().relativize(directory.data().resolve(name));
    settings.put("dfs.datanode.data.dir", "/proc/self/cwd/" + blocks);
    settings.put("dfs.datanode.hostname", Ports.HOST);
    settings.put("dfs.datanode.address", wiring.address(name));
    settings.put("dfs.datanode.ipc.address", wiring.address(name + ".ipc"));
    settings.put("dfs.datanode.http.address", wiring.address(name + ".http"));
    // It starts alongside the shim, and should find it as soon as it listens.
    settings.put("ipc.client.connect.retry.interval", "100");
    settings.put("ipc.client.connect.max.retries", "600");
    List<String> command = command(name, "datanode", DataNode.class);
    settings.forEach((key, value) -> command.add("-D" + key + "=" + value));
    return new Launch(name, command, "", installation.buildStamp());
  }

  private Launch withSettings(String service, Class<?> main, Map<String, String> settings)
      throws IOException {
    List<String> command = command(service, service, main);
    command.add(directory.settingsOf(service).toString());
    return new Launch(service, command, PropertiesText.of(settings), installation.buildStamp());
  }

  private List<String> command(String service, String role, Class<?> main) throws IOException {
    List<String> command = installation.java(role);
    command.add(label());
    command.add("-Dlog4j.configuration=io/tidefs/internal/cli/service-log4j.properties");
    command.add("-Dtidefs.log.file=" + directory.root().relativize(directory.log(service)));
    command.addAll(List.of("-cp", installation.cliJar().toString(), main.getName()));
    return command;
  }

  // Shows in ps which cluster a process belongs to.
  private String label() {
    return "-Dtidefs.dir=" + directory.root();
  }
}
