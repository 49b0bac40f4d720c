package io.tidefs.internal.deploy;

import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.Routing;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The NameNode actions that should exist.
 *
 * @param concurrency how many activations one instance takes at a time
 * @param instances the most instances of one deployment
 * @param settings what every instance is given at its start, secrets among it
 * @param code null if the image holds the function
 */
public record ActionPlan(
    String prefix,
    String image,
    int deployments,
    int memoryMb,
    int concurrency,
    int instances,
    Map<String, String> settings,
    @Nullable ActionCode code) {
  /** On a small machine, more only split the batches and add invalidations. */
  public static final int DEFAULT_DEPLOYMENTS = 1;

  public static final int DEFAULT_INSTANCES = 4;

  /** A Java runtime serves one call at a time. */
  public static final int PLAIN_CONCURRENCY = 1;

  private static final int DEFAULT_MEMORY_MB = 512;

  public ActionPlan {
    if (deployments < 1 || deployments > Routing.MAX_DEPLOYMENTS) {
      throw new IllegalArgumentException(
          "Deployments must number 1 to " + Routing.MAX_DEPLOYMENTS + ", not " + deployments);
    }
    settings = Collections.unmodifiableMap(new TreeMap<>(settings));
  }

  public static ActionPlan withDefaultLimits(
      String prefix, String image, int deployments, Map<String, String> settings) {
    return new ActionPlan(
        prefix,
        image,
        deployments,
        DEFAULT_MEMORY_MB,
        Routing.SLOTS_PER_INSTANCE,
        DEFAULT_INSTANCES,
        settings,
        null);
  }

  public ActionPlan withDeployments(int count) {
    return new ActionPlan(prefix, image, count, memoryMb, concurrency, instances, settings, code);
  }

  public ActionPlan withInstances(int most) {
    return new ActionPlan(prefix, image, deployments, memoryMb, concurrency, most, settings, code);
  }

  /** The same as plain functions, which a Java runtime loads. */
  public ActionPlan withCode(ActionCode jar) {
    return new ActionPlan(
        prefix, image, deployments, memoryMb, PLAIN_CONCURRENCY, instances, settings, jar);
  }

  /** The actions by name, in the form that OpenWhisk takes. */
  public Map<String, JsonObject> definitions() {
    Map<String, JsonObject> definitions = new HashMap<>();
    for (int deployment = 0; deployment < deployments; deployment++) {
      definitions.put(
          Routing.actionName(prefix, deployment), new ActionDefinition(this, deployment).toJson());
    }
    return definitions;
  }

  /** Leaves the settings out, because they hold secrets. */
  @Override
  public String toString() {
    return deployments + " actions " + prefix + "-* of " + (code == null ? image : code);
  }
}
