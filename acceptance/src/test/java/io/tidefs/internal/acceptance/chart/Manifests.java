package io.tidefs.internal.acceptance.chart;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A rendered release as typed objects. An unknown kind, or an unknown or repeated field, fails. */
final class Manifests {
  static final String PART = "app.kubernetes.io/component";

  static final ObjectMapper YAML =
      YAMLMapper.builder()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .annotationIntrospector(new NoCatchAll())
          .build();

  private static final Map<String, Class<?>> KINDS =
      Map.of(
          "v1 ConfigMap", ConfigMap.class,
          "v1 Secret", Secret.class,
          "v1 Service", Service.class,
          "apps/v1 Deployment", Deployment.class,
          "apps/v1 StatefulSet", StatefulSet.class,
          "batch/v1 Job", Job.class,
          "networking.k8s.io/v1 NetworkPolicy", NetworkPolicy.class,
          "policy/v1 PodDisruptionBudget", PodDisruptionBudget.class,
          "mysql.oracle.com/v1 NdbCluster", NdbCluster.class);

  private final List<Object> objects = new ArrayList<>();

  /** The models would put any field that they do not know into a map. */
  private static final class NoCatchAll extends JacksonAnnotationIntrospector {
    private static final long serialVersionUID = 1;

    @Override
    public Boolean hasAnySetter(Annotated member) {
      return false;
    }
  }

  Manifests(String text) throws IOException {
    for (JsonNode node : YAML.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll()) {
      if (node.isObject()) {
        String kind = node.path("apiVersion").asText() + " " + node.path("kind").asText();
        objects.add(YAML.treeToValue(node, Objects.requireNonNull(KINDS.get(kind), kind)));
      }
    }
  }

  <T> List<T> all(Class<T> type) {
    return objects.stream().filter(type::isInstance).map(type::cast).toList();
  }

  <T extends HasMetadata> T named(Class<T> type, String name) {
    return all(type).stream()
        .filter(object -> object.getMetadata().getName().equals(name))
        .findAny()
        .orElseThrow(() -> new AssertionError("There is no " + type.getSimpleName() + " " + name));
  }

  /** The templates of all pods, by part. */
  Map<String, PodTemplateSpec> pods() {
    Map<String, PodTemplateSpec> pods = new TreeMap<>();
    Stream.of(
            all(Deployment.class).stream().map(each -> each.getSpec().getTemplate()),
            all(StatefulSet.class).stream().map(each -> each.getSpec().getTemplate()),
            all(Job.class).stream().map(each -> each.getSpec().getTemplate()))
        .flatMap(templates -> templates)
        .forEach(pod -> pods.put(pod.getMetadata().getLabels().get(PART), pod));
    return pods;
  }

  Properties settingsOf(String part) throws IOException {
    Properties settings = new Properties();
    settings.load(
        new StringReader(
            named(ConfigMap.class, "fs-settings").getData().get(part + ".properties")));
    return settings;
  }
}
