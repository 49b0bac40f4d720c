package io.tidefs.internal.acceptance.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretKeySelector;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Runs a release's pods on this machine, with their own commands, variables and files. Only what
 * stands for a pod's private network and disk is changed: a container's port becomes a free one,
 * 0.0.0.0 the pod's loopback address, and a mount a directory. A hosts file is the cluster's DNS.
 */
final class Kubelet implements AutoCloseable {
  private static final Pattern PORT = Pattern.compile("containerPort: (\\d+)");

  private final Path directory;
  private final Path logs;
  private final Manifests release;
  private final List<Pod> pods = new CopyOnWriteArrayList<>();
  private final Thread killAtExit = new Thread(() -> pods.forEach(Pod::kill));

  Kubelet(String manifests, Path directory, Path logs) throws IOException {
    this.directory = directory;
    this.logs = Files.createDirectories(logs);
    this.release = new Manifests(withFreePorts(manifests));
    Files.write(directory.resolve("hosts"), hosts());
    Runtime.getRuntime().addShutdownHook(killAtExit);
  }

  /** What the images set, and what a JVM needs to see the cluster's names and no others. */
  Map<String, String> imageEnvironment() {
    Path scripts = Path.of(System.getProperty("acceptance.script")).getParent();
    Path java = Path.of(System.getProperty("java.home"), "bin");
    return Map.of(
        "PATH",
        scripts + ":" + java + ":" + System.getenv("PATH"),
        "TIDEFS_NO_BUILD",
        "1",
        "JAVA_TOOL_OPTIONS",
        "-XX:TieredStopAtLevel=1 -XX:MaxRAM=1g \"-Djdk.net.hosts.file=%s\""
            .formatted(directory.resolve("hosts")));
  }

  /** One of a part's pods, which is not started yet. */
  Pod pod(String part, int ordinal) throws IOException {
    String name = Chart.RELEASE + "-" + part + "-" + ordinal;
    Path root = Files.createDirectories(directory.resolve(name));
    PodSpec spec = release.pods().get(part).getSpec();
    Container container = spec.getContainers().get(0);
    Pattern mounts =
        Pattern.compile(
            container.getVolumeMounts().stream()
                .map(mount -> Pattern.quote(mount.getMountPath()))
                .collect(Collectors.joining("|", "(?<![\\w/.])(", ")\\b")));
    UnaryOperator<String> relocation =
        text ->
            mounts
                .matcher(text.replace("0.0.0.0", addressOf(ordinal)))
                .replaceAll(mount -> root + mount.group());

    for (VolumeMount mount : container.getVolumeMounts()) {
      Path target = Files.createDirectories(Path.of(root + mount.getMountPath()));
      for (var file : filesOf(spec, mount.getName()).entrySet()) {
        Files.writeString(target.resolve(file.getKey()), relocation.apply(file.getValue()));
      }
    }
    Map<String, String> fields = Map.of("metadata.name", name, "status.podIP", addressOf(ordinal));
    Map<String, String> environment = new HashMap<>(imageEnvironment());
    environment.put("HOME", root + "/tmp");
    for (EnvVar variable : container.getEnv()) {
      environment.put(
          variable.getName(),
          variable.getValue() != null
              ? relocation.apply(variable.getValue())
              : variable.getValueFrom().getFieldRef() != null
                  ? fields.get(variable.getValueFrom().getFieldRef().getFieldPath())
                  : secret(variable.getValueFrom().getSecretKeyRef()));
    }
    Pod pod = new Pod(container, environment, relocation, root, logs.resolve(name + ".log"));
    pods.add(pod);
    return pod;
  }

  private Map<String, String> filesOf(PodSpec spec, String volumeName) {
    List<Volume> named =
        spec.getVolumes().stream().filter(each -> each.getName().equals(volumeName)).toList();
    Map<String, String> files = new HashMap<>();
    for (Volume volume : named) {
      if (volume.getConfigMap() != null) {
        files.putAll(release.named(ConfigMap.class, volume.getConfigMap().getName()).getData());
      } else if (volume.getSecret() != null) {
        String secret = volume.getSecret().getSecretName();
        for (var item : volume.getSecret().getItems()) {
          files.put(item.getPath(), secret(new SecretKeySelector(item.getKey(), secret, false)));
        }
      }
    }
    return files;
  }

  private String secret(SecretKeySelector selector) {
    Secret secret = release.named(Secret.class, selector.getName());
    String text = secret.getStringData().get(selector.getKey());
    return text != null
        ? text
        : new String(Base64.getDecoder().decode(secret.getData().get(selector.getKey())), UTF_8);
  }

  private List<String> hosts() throws IOException {
    String domain = "." + Chart.NAMESPACE + ".svc";
    List<String> lines = new ArrayList<>();
    lines.add(
        "127.0.0.1 localhost " + Files.readString(Path.of("/proc/sys/kernel/hostname")).strip());
    release.all(Service.class).stream()
        .map(service -> service.getMetadata().getName())
        .forEach(service -> lines.add(addressOf(0) + " " + service + domain));
    lines.add(addressOf(0) + " " + Chart.RELEASE + "-controller" + domain);
    for (StatefulSet set : release.all(StatefulSet.class)) {
      for (int ordinal = 0; ordinal < set.getSpec().getReplicas(); ordinal++) {
        String pod = set.getMetadata().getName() + "-" + ordinal;
        lines.add(addressOf(ordinal) + " " + pod + "." + set.getSpec().getServiceName() + domain);
      }
    }
    return lines;
  }

  private static String addressOf(int ordinal) {
    return "127.0.0." + (1 + ordinal);
  }

  private static String withFreePorts(String manifests) throws IOException {
    Map<String, String> free = new HashMap<>();
    for (MatchResult port : PORT.matcher(manifests).results().toList()) {
      free.put(port.group(1), Integer.toString(freePort(free)));
    }
    return Pattern.compile("(?<=[ :=/])(" + String.join("|", free.keySet()) + ")\\b")
        .matcher(manifests)
        .replaceAll(port -> free.get(port.group()));
  }

  /** From below the ports of outgoing connections and of local clusters, which could take it. */
  private static int freePort(Map<String, String> taken) throws IOException {
    for (int attempt = 0; attempt < 1000; attempt++) {
      int port = ThreadLocalRandom.current().nextInt(10_000, 12_000);
      if (!taken.containsValue(Integer.toString(port)) && isFree(port)) {
        return port;
      }
    }
    throw new IOException("No port is free");
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(killAtExit);
    pods.forEach(Pod::kill);
  }
}
