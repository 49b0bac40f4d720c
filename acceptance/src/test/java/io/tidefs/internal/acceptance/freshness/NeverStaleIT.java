package io.tidefs.internal.acceptance.freshness;

import static io.tidefs.internal.acceptance.cluster.SharedCluster.DEPLOYMENTS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Clients;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.acceptance.cluster.Status.Instance;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** A change that one client has had acknowledged is at once seen by every other. */
@ExtendWith(SharedCluster.class)
@Timeout(300)
class NeverStaleIT {
  private static final String BASE = "/never-stale";
  private static final int ROUNDS = 20;
  private static final int BURST = 48;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Cluster cluster;
  private final FileSystem writer;
  private final FileSystem linkReader;
  private final FileSystem httpReader;
  private final List<Relay> relays = new ArrayList<>();

  private interface Event {
    void happen() throws Exception;
  }

  NeverStaleIT(Cluster cluster) throws Exception {
    this.cluster = cluster;
    writer = cluster.connect();
    linkReader = reader(true);
    httpReader = reader(false);
    // Calls over links are spread among a deployment's instances, so ask more than once.
    List<FileSystem> readers = List.of(linkReader, httpReader, linkReader, linkReader);
    for (int deployment = 0; deployment < DEPLOYMENTS; deployment++) {
      relays.add(new Relay(directoryOf(deployment), writer, readers));
    }
  }

  @AfterEach
  void disconnect() throws IOException {
    threads.shutdownNow();
    try (writer;
        linkReader;
        httpReader) {
      writer.delete(new Path(BASE), true);
    }
  }

  @Test
  void acrossDeployments() throws Exception {
    relayDuring(() -> {});

    assertThat(cluster.status().instances()).extracting(Instance::deployment).contains(0, 1, 2);
  }

  @Test
  void acrossInstancesOfOneDeployment() throws Exception {
    Eventually.holds(
        () -> {
          burst(directoryOf(0));
          assertThat(cluster.status().instancesOf(0)).hasSizeGreaterThan(1);
        });

    relayDuring(() -> burst(directoryOf(0)));
    assertThat(cluster.status().instancesOf(0)).hasSizeGreaterThan(1);
  }

  @Test
  void whenAnInstanceIsKilled() throws Exception {
    relayDuring(
        () -> {
          long victim = cluster.status().instancesOf(1).get(0).pid();
          ProcessHandle process = ProcessHandle.of(victim).orElseThrow();
          assertThat(process.destroyForcibly()).isTrue();
          process.onExit().get();
        });

    assertThat(cluster.status().instancesOf(1)).isNotEmpty();
  }

  /** Runs all relays side by side: for a round before the event, during it, and for many after. */
  private void relayDuring(Event event) throws Exception {
    for (Relay relay : relays) {
      relay.round(1);
    }
    AtomicBoolean happened = new AtomicBoolean();
    List<Future<?>> running = new ArrayList<>();
    for (Relay relay : relays) {
      Future<?> rounds = threads.submit(() -> rounds(relay, happened));
      running.add(rounds);
      running.add(threads.submit(() -> browse(relay, rounds)));
    }
    try {
      event.happen();
    } finally {
      happened.set(true);
    }
    for (Future<?> task : running) {
      task.get();
    }
  }

  private static Void rounds(Relay relay, AtomicBoolean happened) throws IOException {
    for (int round = 2, left = ROUNDS; left > 0; round++) {
      relay.round(round);
      left -= happened.get() ? 1 : 0;
    }
    return null;
  }

  private Void browse(Relay relay, Future<?> rounds) throws IOException {
    while (!rounds.isDone()) {
      relay.browse(linkReader);
    }
    return null;
  }

  /** More invocations at a time than one instance takes, which makes the platform add another. */
  private void burst(Path directory) throws Exception {
    Callable<Object> caller =
        () -> {
          for (int i = 0; i < 10; i++) {
            try {
              httpReader.listStatus(directory);
            } catch (FileNotFoundException | AccessControlException midRound) {
              // Its relay has moved or shut the tree just now. The call took a slot all the same.
            }
          }
          return null;
        };
    for (Future<?> task : threads.invokeAll(Collections.nCopies(BURST, caller))) {
      task.get();
    }
  }

  private FileSystem reader(boolean links) throws Exception {
    Configuration conf = cluster.configuration();
    conf.setBoolean(Settings.LINKS.name(), links);
    // So that it meets every instance soon, and asks all of them about every directory.
    conf.setInt(Settings.HTTP_SHARE.name(), 1);
    conf.setBoolean(Settings.AFFINITY.name(), false);
    conf.set(Settings.RELEASE_AFTER.name(), "1h");
    return Clients.connectAs(
        UserGroupInformation.createUserForTesting("reader", new String[0]), conf);
  }

  /** A directory whose children the deployment owns, while its own entry belongs to another. */
  private static Path directoryOf(int deployment) {
    for (int attempt = 0; ; attempt++) {
      FsPath path =
          FsPath.parse("%s/top-%d/middle-%d/directory".formatted(BASE, deployment, attempt));
      if (Routing.deploymentOf(path, DEPLOYMENTS) == deployment
          && Routing.deploymentOf(path.parent(), DEPLOYMENTS) != deployment) {
        return new Path(path.toString());
      }
    }
  }
}
