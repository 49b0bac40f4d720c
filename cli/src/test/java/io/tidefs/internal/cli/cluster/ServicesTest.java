package io.tidefs.internal.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.cli.cluster.Supervisor.Goal;
import io.tidefs.internal.platform.ProcessId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServicesTest {
  private static final Goal GOAL = new Goal("No luck", null, Duration.ofMinutes(2));

  @TempDir Path root;
  private ClusterDirectory directory;
  private Services services;

  @BeforeEach
  void createCluster() throws IOException {
    directory = new ClusterDirectory(root.resolve("a b")).create();
    services = new Services(directory);
  }

  @AfterEach
  void stopCluster() throws IOException {
    services.stop(services.running().keySet());
  }

  @Test
  void startsAServiceInASessionOfItsOwn() throws IOException {
    Process process = services.start(shell("shim", "cut -d' ' -f6 /proc/$$/stat"));
    process.onExit().join();
    assertThat(directory.log("shim")).hasContent(Long.toString(process.pid()));
    assertThat(services.running()).isEmpty();
  }

  @Test
  void stopsTheStoreOnlyAfterThePlatformHasEnded() throws IOException {
    String untilTerm = "trap '%s; exit' TERM; touch %s; while :; do sleep 0.02; done";
    try (Supervisor supervisor = new Supervisor(directory, services)) {
      supervisor.start(shell("store", untilTerm.formatted("echo store >>order", "1")));
      supervisor.start(
          shell("platform", untilTerm.formatted("sleep 0.3; echo platform >>order", "2")));
      supervisor.await(GOAL, () -> Files.exists(file("1")) && Files.exists(file("2")));
    }
    assertThat(Files.readAllLines(file("order"))).containsExactly("platform", "store");
  }

  @Test
  void neverSignalsAProcessThatOnlyHasTheRecordedPid() throws IOException {
    Process stranger = services.start(sleeper("shim"));
    try {
      Path pidFile = directory.run().resolve("shim.pid");
      List<String> lines = new ArrayList<>(Files.readAllLines(pidFile));
      lines.set(1, lines.get(1) + "0");
      Files.write(pidFile, lines);
      Files.writeString(directory.run().resolve("store.pid"), stranger.pid() + "\n");

      assertThat(services.running()).isEmpty();
      services.stop(List.of("shim", "store"));

      assertThat(ProcessId.of(stranger.pid())).isPresent();
    } finally {
      stranger.destroyForcibly();
    }
  }

  @Test
  void doesNotClaimTheProcessesOfTheClusterItWasCopiedFrom() throws IOException {
    services.start(sleeper("shim"));
    ClusterDirectory copy = new ClusterDirectory(root.resolve("copy")).create();
    Files.copy(directory.run().resolve("shim.pid"), copy.run().resolve("shim.pid"));

    new Services(copy).stop(List.of("shim"));

    assertThat(services.running()).containsOnlyKeys("shim");
  }

  @Test
  void namesTheServiceThatDiedAndTakesBackOnlyWhatItStarted() throws IOException {
    services.start(sleeper("store"));
    try (Supervisor supervisor = new Supervisor(directory, services)) {
      supervisor.start(sleeper("zookeeper"));
      supervisor.start(shell("shim", "exit 3"));
      assertThatThrownBy(() -> supervisor.await(GOAL, ServicesTest::blockForever))
          .hasMessage(
              "The shim did not start: it exited with code 3. See " + directory.log("shim"));
    }
    assertThat(services.running()).containsOnlyKeys("store");
  }

  @Test
  void noticesTheDeathOfAServiceThatItFoundRunning() throws IOException {
    Process shim = services.start(sleeper("shim"));
    try (Supervisor supervisor = new Supervisor(directory, services)) {
      supervisor.relyOn("shim", services.running().get("shim").process());
      shim.destroyForcibly();
      assertThatThrownBy(() -> supervisor.await(GOAL, ServicesTest::blockForever))
          .isInstanceOf(Supervisor.ServiceLost.class);
    }
  }

  @Test
  void givesUpOnACheckThatHangs() throws IOException {
    try (Supervisor supervisor = new Supervisor(directory, services)) {
      Goal hasty = new Goal("No luck", null, Duration.ZERO);
      assertThatThrownBy(() -> supervisor.await(hasty, ServicesTest::blockForever))
          .hasMessage("No luck: gave up after 0 s.");
    }
  }

  @Test
  void leavesCommittedServicesRunning() throws IOException {
    try (Supervisor supervisor = new Supervisor(directory, services)) {
      supervisor.start(sleeper("shim"));
      supervisor.commit();
    }
    assertThat(services.running().get("shim").label()).isEqualTo(sleeper("shim").fingerprint());
  }

  private Path file(String name) {
    return directory.root().resolve(name);
  }

  private static boolean blockForever() throws InterruptedException {
    new CountDownLatch(1).await();
    return true;
  }

  private static Launch sleeper(String service) {
    return shell(service, "exec sleep 600");
  }

  private static Launch shell(String service, String script) {
    return new Launch(service, List.of("sh", "-c", script), "", "");
  }
}
