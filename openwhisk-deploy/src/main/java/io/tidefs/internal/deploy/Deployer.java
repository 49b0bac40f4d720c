package io.tidefs.internal.deploy;

import io.tidefs.internal.protocol.Routing;
import java.io.IOException;

/** Makes a platform's NameNode actions match a plan. A run that was cut short can be repeated. */
public final class Deployer implements AutoCloseable {
  private final ActionsClient actions;

  /**
   * Connects to nothing yet.
   *
   * @param auth the namespace's {@code uuid:key}
   */
  public Deployer(String url, String namespace, String auth) {
    this.actions = new ActionsClient(url, namespace, auth);
  }

  /** Fails as {@link #deploy} would if the platform is away or refuses the key. Changes nothing. */
  public void checkAccess(ActionPlan plan) throws IOException {
    actions.get(Routing.actionName(plan.prefix(), 0));
  }

  /** Creates or updates the plan's actions, and returns how many it had to. */
  public int deploy(ActionPlan plan) throws IOException {
    int written = 0;
    for (int deployment = 0; deployment < plan.deployments(); deployment++) {
      String name = Routing.actionName(plan.prefix(), deployment);
      ActionDefinition wanted = new ActionDefinition(plan, deployment);
      // Even an update that changes nothing makes a new version, and strands the warm instances.
      if (actions.get(name).filter(wanted::matches).isEmpty()) {
        actions.put(name, wanted.toJson());
        written++;
      }
    }
    return written;
  }

  /** Deletes the actions beyond the plan's, and returns how many there were. */
  public int removeSurplus(ActionPlan plan) throws IOException {
    // Actions are made upwards and removed downwards, so the first gap in their numbers is the end.
    int end = plan.deployments();
    while (end < Routing.MAX_DEPLOYMENTS
        && actions.get(Routing.actionName(plan.prefix(), end)).isPresent()) {
      end++;
    }
    for (int deployment = end - 1; deployment >= plan.deployments(); deployment--) {
      actions.delete(Routing.actionName(plan.prefix(), deployment));
    }
    return end - plan.deployments();
  }

  @Override
  public void close() {
    actions.close();
  }
}
