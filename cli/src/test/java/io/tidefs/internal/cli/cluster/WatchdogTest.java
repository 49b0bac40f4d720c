package io.tidefs.internal.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.platform.PidFiles;
import io.tidefs.internal.platform.ProcessId;
import io.tidefs.internal.protocol.Clock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.fs.FileUtil;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchdogTest {
  private static final Launch PLATFORM = new Launch("platform", List.of("sleep", "600"), "", "");

  @TempDir Path root;
  private ClusterDirectory directory;
  private Services services;
  private Watchdog watchdog;
  private ProcessId first;

  @BeforeEach
  void watchOneService() throws IOException {
    directory = new ClusterDirectory(root.resolve("cluster")).create();
    services = new Services(directory);
    services.start(PLATFORM);
    first = services.running().get("platform").process();
    writeMandate();
    watchdog = new Watchdog(directory, Clock.SYSTEM);
    watchdog.look();
  }

  @AfterEach
  void stopCluster() throws IOException {
    watchdog.close();
    services.stop(services.running().keySet());
  }

  @Test
  void restartsADeadServiceAsUpWouldHaveStartedIt() throws IOException {
    kill();
    lookTwice();
    assertThat(services.running().get("platform").label()).isEqualTo(PLATFORM.fingerprint());
  }

  @Test
  void endsTheInstancesOfADeadPlatform() throws IOException {
    Process orphan =
        new PidFiles(Files.createDirectories(directory.instanceRecords()))
            .start("orphan", "action", new ProcessBuilder("sleep", "600"), PidFiles.NO_INPUT);
    kill();
    lookTwice();
    assertThat(orphan.onExit()).succeedsWithin(Duration.ofMinutes(1));
    assertThat(orphan.exitValue()).as("the code of SIGTERM").isEqualTo(143);
  }

  @Test
  void waitsWhileAnotherProcessHoldsTheLock() throws Exception {
    Path holder =
        Files.writeString(
            root.resolve("Holder.java"),
            """
            class Holder {
              public static void main(String[] args) throws Exception {
                try (var file = new java.io.FileOutputStream(args[0])) {
                  var lock = file.getChannel().lock();
                  System.out.println();
                  System.in.read();
                  lock.release();
                }
              }
            }
            """);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process up = new ProcessBuilder(java, holder.toString(), directory.lock().toString()).start();
    assertThat(up.getInputStream().read()).isEqualTo('\n');
    kill();
    lookTwice();
    assertThat(services.running()).isEmpty();

    up.getOutputStream().close();
    up.waitFor();
    watchdog.look();
    assertThat(services.running()).containsOnlyKeys("platform");
  }

  @Test
  void bringsNothingBackAfterDownEvenIfDownMissedIt() throws IOException {
    services.stop(List.of("watchdog", "platform"));
    lookTwice();
    assertThat(services.running()).isEmpty();
    assertThat(watchdog.hasMandate()).isFalse();
  }

  @Test
  void mendsAPidFileInsteadOfStartingASecondProcess() throws IOException {
    Files.writeString(directory.run().resolve("platform.pid"), "garbage");
    lookTwice();
    assertThat(services.running().get("platform").process()).isEqualTo(first);
  }

  @Test
  void leavesTheServicesToItsSuccessor() throws IOException {
    writeMandate();
    assertThat(watchdog.hasMandate()).isFalse();
    watchdog.close();
    assertThat(first.isAlive()).isTrue();
  }

  @Test
  void takesTheServicesAlongWhenTheDirectoryIsDeleted() throws IOException {
    FileUtil.fullyDelete(directory.root().toFile());
    assertThat(watchdog.hasMandate()).isFalse();
    watchdog.close();
    assertThat(first.isAlive()).isFalse();
  }

  private void writeMandate() throws IOException {
    PrivateFiles.write(directory.settingsOf("watchdog"), Watchdog.settingsFor(List.of(PLATFORM)));
  }

  private void kill() throws IOException {
    ProcessId.stopAll(List.of(first), Duration.ZERO);
  }

  private void lookTwice() throws IOException {
    watchdog.look();
    watchdog.look();
  }
}
