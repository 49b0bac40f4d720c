package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.cli.service.PlatformSettings;
import io.tidefs.internal.deploy.ActionCode;
import io.tidefs.internal.deploy.ActionPlan;
import io.tidefs.internal.deploy.Deployer;
import io.tidefs.internal.platform.InstanceRecords;
import io.tidefs.internal.platform.ProcessId;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.row.Bootstrap;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The steps that give a cluster the number of deployments in its options. In this order they leave
 * an action for every deployment that the store counts, wherever they are cut off, and each can be
 * repeated.
 */
final class Deployments {
  private final ClusterDirectory directory;
  private final Wiring wiring;
  private final ActionPlan plan;
  private final Progress progress;

  Deployments(ClusterDirectory directory, Wiring wiring, Progress progress) {
    this.directory = directory;
    this.wiring = wiring;
    this.plan = wiring.actions();
    this.progress = progress;
  }

  /** Fails if the platform is away or refuses the key. */
  void checkAccess() throws IOException {
    try (Deployer deployer = deployer()) {
      deployer.checkAccess(plan);
    }
  }

  void addActions() throws IOException {
    recordActions(
        Math.max(plan.deployments(), PlatformSettings.actionCountIn(directory.actionCount())));
    Optional<String> runtime = wiring.options().runtime();
    ActionPlan wanted =
        runtime.isEmpty()
            ? plan
            : plan.withCode(ActionCode.read(runtime.get(), Installation.current().functionJar()));
    try (Deployer deployer = deployer()) {
      if (deployer.deploy(wanted) > 0) {
        progress.report("Deployed " + wanted);
      }
    }
  }

  /** Writes the number where instances look for it. An empty store gets a file system. */
  void announceIn(MetadataStore store) {
    Bootstrap.ensure(
        store, LocalCluster.owner(), Wiring.DEFAULTS.get(Settings.SUPERGROUP), plan.deployments());
  }

  void removeSurplus() throws IOException {
    recordActions(plan.deployments());
    try (Deployer deployer = deployer()) {
      int removed = deployer.removeSurplus(plan);
      if (removed > 0) {
        progress.report("Deleted the actions beyond the first " + plan.deployments());
      }
    }
    // The platform would keep their instances, and their memory, for its idle time.
    Set<String> kept = plan.definitions().keySet();
    ProcessId.stopAll(
        new Services(directory)
            .instances().running().stream()
                .filter(
                    instance -> instance.action().matches(Pattern.quote(plan.prefix()) + "-\\d+"))
                .filter(instance -> !kept.contains(instance.action()))
                .map(InstanceRecords.Entry::process)
                .toList(),
        Services.INSTANCE_GRACE);
  }

  // The local platform forgets its actions when it dies, and starts again with this many.
  private void recordActions(int count) throws IOException {
    PrivateFiles.write(directory.actionCount(), count + "\n");
  }

  private Deployer deployer() {
    return new Deployer(
        wiring.openWhiskUrl(),
        Wiring.DEFAULTS.get(Settings.OPENWHISK_NAMESPACE),
        wiring.credentials().openWhiskAuth());
  }
}
