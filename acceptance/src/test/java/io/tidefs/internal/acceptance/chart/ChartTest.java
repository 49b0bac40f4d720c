package io.tidefs.internal.acceptance.chart;

import static io.tidefs.internal.acceptance.chart.Chart.EXISTING_PARTS;
import static io.tidefs.internal.acceptance.chart.Chart.KEYS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretKeySelector;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServicePort;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.tidefs.internal.protocol.Routing;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartTest {
  private static final String KEEP = "helm.sh/resource-policy";

  private static Chart chart;
  private static Manifests everything;

  @BeforeAll
  static void render(@TempDir Path directory) throws IOException {
    chart = Chart.copyTo(directory);
    everything = chart.render(KEYS, "bench: {enabled: true}");
  }

  @Test
  void passesTheStrictLint() {
    LintResult result = new Helm(chart.directory()).lint().strict().call();

    assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
  }

  @Test
  void hasTheProjectsVersion() throws IOException {
    JsonNode about = Manifests.YAML.readTree(chart.directory().resolve("Chart.yaml").toFile());

    assertThat(about.get("version")).isEqualTo(about.get("appVersion"));
    assertThat(Files.readString(Chart.SOURCES.resolve("pom.xml")))
        .contains("<version>" + about.get("version").asText() + "</version>");
  }

  @Test
  void theModelsRefuseAMisspeltField() {
    assertThatThrownBy(() -> new Manifests("{apiVersion: v1, kind: Service, spec: {prots: []}}"))
        .hasMessageContaining("prots");
  }

  @Test
  void boundsAndConfinesEveryContainer() {
    assertThat(everything.pods())
        .containsOnlyKeys(
            "bench", "console", "datanode", "deploy", "gateway", "shim", "tools", "zk");
    for (PodTemplateSpec pod : everything.pods().values()) {
      assertThat(pod.getSpec().getSecurityContext().getRunAsNonRoot()).isTrue();
      assertThat(pod.getSpec().getAutomountServiceAccountToken()).isFalse();
      for (var containers : List.of(pod.getSpec().getInitContainers(), containersOf(pod))) {
        for (Container container : containers) {
          assertThat(container.getResources().getRequests()).containsKeys("cpu", "memory");
          assertThat(container.getResources().getLimits()).containsKey("memory");
          assertThat(container.getSecurityContext().getReadOnlyRootFilesystem()).isTrue();
        }
      }
    }
  }

  @Test
  void everyServiceLeadsToOnePartThatIsProbed() {
    assertThat(everything.all(Service.class)).hasSize(5);
    for (Service service : everything.all(Service.class)) {
      Map<String, String> selector = service.getSpec().getSelector();
      PodTemplateSpec pod = everything.pods().get(selector.get(Manifests.PART));
      Container container = containersOf(pod).get(0);

      assertThat(pod.getMetadata().getLabels()).containsAllEntriesOf(selector);
      assertThat(container.getLivenessProbe()).isNotNull();
      assertThat(container.getReadinessProbe()).isNotNull();
      for (ServicePort port : service.getSpec().getPorts()) {
        assertThat(container.getPorts())
            .filteredOn(each -> each.getName().equals(port.getTargetPort().getStrVal()))
            .extracting(ContainerPort::getContainerPort)
            .containsExactly(port.getPort());
      }
    }
  }

  @Test
  void neverRunsTwoShims() {
    Deployment shim = everything.named(Deployment.class, "fs-shim");

    assertThat(shim.getSpec().getReplicas()).isEqualTo(1);
    assertThat(shim.getSpec().getStrategy().getType()).isEqualTo("Recreate");
  }

  @Test
  void keepsAllDataOnClaimsThatOutliveTheRelease() throws IOException {
    NdbCluster ndb = everything.all(NdbCluster.class).get(0);

    assertThat(ndb.spec().dataNode().pvcSpec().getResources().getRequests()).containsKey("storage");
    assertThat(ndb.spec().dataNode().config()).containsKey("TransactionInactiveTimeout");
    assertThat(everything.settingsOf("deploy")).containsEntry("tidefs.store.engine", "ndb");
    assertThat(ndb.metadata().getAnnotations()).containsEntry(KEEP, "keep");
    assertThat(everything.named(Secret.class, "fs-generated").getMetadata().getAnnotations())
        .containsEntry(KEEP, "keep");
    assertThat(everything.all(StatefulSet.class))
        .hasSize(2)
        .allSatisfy(set -> assertThat(set.getSpec().getVolumeClaimTemplates()).hasSize(1));
  }

  @Test
  void putsSecretsOnlyIntoSecrets() {
    Map<String, String> generated = everything.named(Secret.class, "fs-generated").getData();
    String rest = everything.all(ConfigMap.class) + " " + everything.pods();

    assertThat(generated.values()).hasSize(2).doesNotHaveDuplicates();
    for (String encoded : generated.values()) {
      String secret = new String(Base64.getDecoder().decode(encoded), UTF_8);
      assertThat(secret).hasSize(40);
      assertThat(rest).doesNotContain(secret).doesNotContain(encoded);
    }
    assertThat(rest).doesNotContain(Chart.GUEST_KEY).doesNotContain(Chart.SYSTEM_KEY);
    assertThat(containersOf(everything.pods().get("gateway")).get(0).getEnv())
        .extracting(EnvVar::getName)
        .containsOnly("POD_NAME", "POD_IP");
  }

  @Test
  void raisesTheLimitsOfItsOwnOpenWhisk() throws IOException {
    JsonNode given =
        Manifests.YAML.readTree(
            everything.named(Secret.class, "fs-whisk.auth").getStringData().get("values"));

    assertThat(given.at("/whisk/limits/actions/concurrency/max").asInt())
        .isEqualTo(Routing.SLOTS_PER_INSTANCE);
    assertThat(given.at("/whisk/limits/actionsInvokesPerminute").asInt()).isGreaterThan(100_000);
    assertThat(given.at("/whisk/loadbalancer/blackboxFraction").asText()).isEqualTo("100%");
    assertThat(everything.settingsOf("deploy"))
        .containsEntry("tidefs.openwhisk.url", "http://fs-controller.data.svc:8080")
        .containsEntry("tidefs.coherence.transport", "direct");
  }

  @Test
  void usesPartsThatExistInPlaceOfItsOwn() throws IOException {
    Manifests release =
        chart.render(
            EXISTING_PARTS,
            "{zookeeper: {hosts: 'a:2181,b:2181'}, datanodes: {enabled: false}}",
            "{console: {enabled: false}, tools: {enabled: false}}");

    assertThat(release.pods()).containsOnlyKeys("deploy", "gateway", "shim");
    assertThat(release.all(NdbCluster.class)).isEmpty();
    assertThat(release.pods().get("deploy").getSpec().getInitContainers()).isEmpty();
    assertThat(release.settingsOf("deploy"))
        .containsEntry("tidefs.store.url", "jdbc:mariadb://db.example.org/names")
        .containsEntry("tidefs.zookeeper.hosts", "a:2181,b:2181")
        .containsEntry("tidefs.openwhisk.url", "https://whisk.example.org")
        .containsEntry("tidefs.coherence.transport", "zookeeper");
    assertThat(containersOf(release.pods().get("shim")).get(0).getEnv())
        .extracting(variable -> variable.getValueFrom().getSecretKeyRef())
        .contains(new SecretKeySelector("password", "db-account", null));
  }

  @Test
  void offlineItOnlyPreparesTheStore() throws IOException {
    Manifests release = chart.render(KEYS, "{offline: true, bench: {enabled: true}}");
    PodTemplateSpec job = release.pods().get("deploy");

    assertThat(release.pods()).containsOnlyKeys("deploy", "tools", "zk");
    assertThat(job.getSpec().getInitContainers()).hasSize(1);
    assertThat(containersOf(job).get(0).getCommand()).doesNotContain("deploy");
  }

  @Test
  void restartsOnlyThePartsWhoseSettingsChange() throws IOException {
    Map<String, PodTemplateSpec> changed =
        chart.render(KEYS, "{gateway: {settings: {a.b: c}}, shim: {exclude: [some-host]}}").pods();

    changed.entrySet().removeIf(pod -> pod.getValue().equals(everything.pods().get(pod.getKey())));
    assertThat(changed).containsOnlyKeys("gateway");
  }

  @Test
  void settingsArriveAsTheyWereWritten() throws IOException {
    String awkward = " C:\\x \"<&>' é\n#two: {{ lines }} ";
    String settings =
        Manifests.YAML
            .valueToTree(
                Map.of("settings", Map.of("z.text", awkward, "big", 134_217_728, "on", true)))
            .toString();
    Manifests release =
        chart.render(KEYS, "{gateway: %s, client: %s}".formatted(settings, settings));
    Configuration client = new Configuration(false);
    client.addResource(
        new ByteArrayInputStream(
            release
                .named(ConfigMap.class, "fs-client")
                .getData()
                .get("hdfs-site.xml")
                .getBytes(UTF_8)));

    assertThat(release.settingsOf("gateway"))
        .containsEntry("z.text", awkward)
        .containsEntry("big", "134217728")
        .containsEntry("on", "true");
    assertThat(client.get("z.text")).isEqualTo(awkward);
    assertThat(client.get("big")).isEqualTo("134217728");
  }

  @Test
  void hasNoKeysOfItsOwnForOpenWhisk() {
    assertThatThrownBy(() -> chart.render())
        .hasMessageContaining("Set openwhisk.whisk.auth.system");
    String sample = "23bc46b1" + Chart.GUEST_KEY.substring(8);
    assertThatThrownBy(
            () -> chart.render(KEYS, "openwhisk: {whisk: {auth: {guest: '" + sample + "'}}}"))
        .hasMessageContaining("Set openwhisk.whisk.auth.guest");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gatway: {replicas: 1}                                    | gatway
          shim: {replicas: 2}                                      | replicas
          zookeeper: {replicas: 2}                                 | zookeeper.replicas
          function: {deployments: 0}                               | function.deployments
          function: {deployments: 9}                               | would evict each other
          function: {memoryMb: 5000}                               | memory.max
          function: {settings: {tidefs.store.password: x}}         | must not hold tidefs.store.password
          gateway: {settings: {"a=b": c}}                          | gateway.settings
          ndb: {dataNodes: {replicas: 3}}                          | multiple of ndb.redundancyLevel
          ndb: {dataNodes: {config: {TransactionInactiveTimeout: 0}}} | TransactionInactiveTimeout
          ndb: {enabled: false}                                    | set store.url
          store: {url: "jdbc:mariadb://db/x"}                      | needs ndb.enabled=false
          store: {url: "jdbc:postgresql://db/x"}                   | store.url
          networkPolicy: {clients: [{podSelector: {app: x}}]}      | app
          openwhisk: {enabled: false}                              | set existingOpenwhisk.url
          openwhisk: {db: {auth: {password: some_passw0rd}}}       | openwhisk.db.auth.password
          openwhisk: {invoker: {containerFactory: {impl: docker}}} | must be kubernetes
          openwhisk: {whisk: {limits: {actions: {concurrency: {max: 1}}}}} | concurrency.max
          openwhisk: {whisk: {limits: {actionsInvokesPerminute: 1000000}}} | actionsInvokesPerminute
          """)
  void namesAWrongValue(String values, String named) {
    assertThatThrownBy(() -> chart.render(KEYS, values)).hasMessageContaining(named);
  }

  @Test
  void refusesAPasswordInTheStoresUrl() {
    assertThatThrownBy(
            () -> chart.render(EXISTING_PARTS, "store: {url: 'jdbc:mysql://db/x?password=p4ss'}"))
        .hasMessageContaining("must hold no password");
  }

  private static List<Container> containersOf(PodTemplateSpec pod) {
    return pod.getSpec().getContainers();
  }
}
