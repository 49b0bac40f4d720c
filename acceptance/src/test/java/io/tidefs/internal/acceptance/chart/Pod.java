package io.tidefs.internal.acceptance.chart;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.Probe;
import io.tidefs.internal.acceptance.cluster.Command;
import io.tidefs.internal.acceptance.cluster.Eventually;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Socket;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A pod's container as a process of this machine. */
final class Pod {
  private final Container container;
  private final Map<String, String> environment;
  private final UnaryOperator<String> relocation;
  private final Path root;
  private final Path log;
  private Process process;

  /** The relocation turns a text with the pod's paths into one with this machine's. */
  Pod(
      Container container,
      Map<String, String> environment,
      UnaryOperator<String> relocation,
      Path root,
      Path log) {
    this.container = container;
    this.environment = environment;
    this.relocation = relocation;
    this.root = root;
    this.log = log;
  }

  Pod start() throws IOException {
    process =
        program(container.getCommand())
            .redirectOutput(log.toFile())
            .redirectError(Path.of(log + ".err").toFile())
            .start();
    return this;
  }

  /** As {@code kubectl exec}. */
  Command exec(String... words) throws IOException {
    return Command.run(program(List.of(words)));
  }

  /** What it has written to stdout. */
  String log() throws IOException {
    return Files.readString(log);
  }

  /** Waits for a job, which has to succeed, and returns its log. */
  String result() throws IOException, InterruptedException {
    assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s has ended", log).isTrue();
    assertThat(process.exitValue()).as("the exit code after:%n%s", allOutput()).isZero();
    return log();
  }

  void awaitProbes() throws Exception {
    for (Probe probe : List.of(container.getLivenessProbe(), container.getReadinessProbe())) {
      Eventually.holds(
          () -> {
            if (!process.isAlive()) {
              throw new IllegalStateException(log + " has ended:\n" + allOutput());
            }
            assertThat(passes(probe)).as("%s of %s", probe, log).isTrue();
          });
    }
  }

  private boolean passes(Probe probe) {
    String host = environment.get("POD_IP");
    try {
      if (probe.getExec() != null) {
        return Command.run(program(probe.getExec().getCommand())).exitCode() == 0;
      }
      if (probe.getHttpGet() != null) {
        int port = numberOf(probe.getHttpGet().getPort());
        URL url = new URL("http", host, port, probe.getHttpGet().getPath());
        return ((HttpURLConnection) url.openConnection()).getResponseCode() == 200;
      }
      new Socket(host, numberOf(probe.getTcpSocket().getPort())).close();
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  int port(String name) {
    return numberOf(new IntOrString(name));
  }

  private int numberOf(IntOrString port) {
    return container.getPorts().stream()
        .filter(each -> each.getName().equals(port.getStrVal()))
        .findAny()
        .orElseThrow()
        .getContainerPort();
  }

  /** Sends SIGTERM, and returns whether that ended it within Kubernetes' 30 s. */
  boolean terminate() throws InterruptedException {
    process.destroy();
    return process.waitFor(30, TimeUnit.SECONDS);
  }

  void kill() {
    if (process != null) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private String allOutput() throws IOException {
    return log() + Files.readString(Path.of(log + ".err"));
  }

  private ProcessBuilder program(List<String> words) {
    // Without env, Java would search its own PATH for the command, and not the pod's.
    ProcessBuilder program =
        new ProcessBuilder(
            Stream.concat(Stream.of("env"), words.stream().map(relocation)).toList());
    program.environment().clear();
    program.environment().putAll(environment);
    return program.directory(root.toFile());
  }
}
