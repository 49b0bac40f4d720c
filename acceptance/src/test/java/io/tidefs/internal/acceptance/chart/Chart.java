package io.tidefs.internal.acceptance.chart;

import com.marcnuri.helm.Helm;
import io.tidefs.internal.acceptance.cluster.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/**
 * A copy of the chart, as the release "fs" in the namespace "data". In place of OpenWhisk's chart
 * it has one that makes only the Secret with the key, so no test needs a network.
 */
record Chart(Path directory) {
  static final Path SOURCES = Path.of("../openwhisk-deploy").toAbsolutePath().normalize();
  static final String RELEASE = "fs";
  static final String NAMESPACE = "data";
  static final String GUEST_KEY = "22222222-2222-4222-8222-222222222222:" + "g".repeat(64);
  static final String SYSTEM_KEY = "11111111-1111-4111-8111-111111111111:" + "s".repeat(64);

  /** The values that have no default. */
  static final String KEYS =
      """
      openwhisk:
        whisk: {auth: {system: "%s", guest: "%s"}}
        db: {auth: {password: couchcouchcouchcouch}}
      """
          .formatted(SYSTEM_KEY, GUEST_KEY);

  static final String EXISTING_PARTS =
      """
      openwhisk: {enabled: false}
      existingOpenwhisk: {url: "https://whisk.example.org", authSecret: {name: whisk-key}}
      ndb: {enabled: false}
      store: {url: "jdbc:mariadb://db.example.org/names", passwordSecret: {name: db-account}}
      networkPolicy:
        instances: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: whisk}}}]
      """;

  static Chart copyTo(Path parent) throws IOException {
    Path directory = parent.resolve("tidefs");
    FileUtils.copyDirectory(
        SOURCES.resolve("chart").toFile(),
        directory.toFile(),
        file -> !List.of("charts", "Chart.lock").contains(file.getName()));
    Path standIn = Files.createDirectories(directory.resolve("charts/openwhisk/templates"));
    Files.writeString(
        standIn.resolveSibling("Chart.yaml"), "{apiVersion: v2, name: openwhisk, version: 1.0.1}");
    Files.writeString(standIn.resolveSibling("values.yaml"), "controller: {port: 8080}");
    Files.writeString(
        standIn.resolve("secret.yaml"),
        """
        apiVersion: v1
        kind: Secret
        metadata: {name: {{ .Release.Name }}-whisk.auth}
        stringData:
          guest: {{ quote .Values.whisk.auth.guest }}
          values: {{ toJson .Values | quote }}
        """);
    return new Chart(directory);
  }

  /** Renders with these YAML texts over the defaults. A later one wins. */
  Manifests render(String... values) throws IOException {
    return renderOver(Map.of(), values);
  }

  /** The same in a cluster that has these objects, by their paths in the API. */
  Manifests renderOver(Map<String, String> existing, String... values) throws IOException {
    return new Manifests(template(directory, fileOf(values), existing));
  }

  /** Renders in a JVM of its own, because Helm's library takes over SIGINT and SIGTERM. */
  String renderElsewhere(String... values) throws IOException {
    ProcessBuilder jvm =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Chart.class.getName(),
            directory.toString(),
            fileOf(values).toString());
    jvm.environment()
        .put(ApiServer.VARIABLE, directory.resolveSibling(ApiServer.CONFIG_NAME).toString());
    return Command.run(jvm).output();
  }

  public static void main(String[] args) throws IOException {
    System.out.println(template(Path.of(args[0]), Path.of(args[1]), Map.of()));
  }

  // helm-java takes one file.
  private Path fileOf(String... values) throws IOException {
    Object merged = Manifests.YAML.createObjectNode();
    for (String text : values) {
      merged = Manifests.YAML.readerForUpdating(merged).readValue(text);
    }
    Path file = Files.createTempFile(directory.getParent(), "values", ".yaml");
    return Files.writeString(file, merged.toString());
  }

  private static String template(Path chart, Path values, Map<String, String> existing)
      throws IOException {
    try (ApiServer api = new ApiServer(existing)) {
      return new Helm(chart)
          .template()
          .withName(RELEASE)
          .withNamespace(NAMESPACE)
          .withValuesFile(values)
          .call();
    }
  }
}
