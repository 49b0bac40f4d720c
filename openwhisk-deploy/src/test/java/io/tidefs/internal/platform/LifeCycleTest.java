package io.tidefs.internal.platform;

import static io.tidefs.internal.platform.PlatformApi.eventually;
import static io.tidefs.internal.platform.PlatformApi.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.platform.PlatformApi.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What only the local platform has, or lets a test see: its processes, their logs and its bounds.
 */
class LifeCycleTest extends PlatformFixture {
  @Test
  void scalesOutWhenSlotsAreFullAndThrottlesBeyondTheBound() throws Exception {
    platform.put("a", "{limits: {concurrency: 3}}");
    Path gate = directory.resolve("gate");
    String held = json("{gate: '" + gate + "'}").toString();
    ExecutorService callers = Executors.newCachedThreadPool();
    List<Future<Reply>> calls = new ArrayList<>();
    for (int i = 0; i < TestPlatform.MAX_IN_FLIGHT + 1; i++) {
      calls.add(callers.submit(() -> platform.invoke("a", held)));
    }
    callers.shutdown();

    eventually(() -> calls.stream().anyMatch(Future::isDone) && platform.pids().size() == 2);
    Files.createFile(gate);

    List<Reply> replies = new ArrayList<>();
    for (Future<Reply> call : calls) {
      replies.add(call.get());
    }
    assertThat(replies).filteredOn(reply -> reply.status() == 429).hasSize(1);
    replies.removeIf(reply -> reply.status() == 429);
    assertThat(replies.stream().map(Reply::pid).distinct()).hasSize(2);
    assertThat(replies.stream().map(reply -> reply.text("response/result/token")).distinct())
        .hasSize(2);
  }

  @Test
  void queuesTheWakingActivationAgainAfterA503() throws IOException {
    platform.put("a", "{}");
    long first = platform.invoke("a", "{}").pid();
    Reply moved = platform.invoke("a", "{refuseOnce: '" + directory.resolve("once") + "'}");
    assertThat(moved.pid()).isNotEqualTo(first);
  }

  @Test
  void losesTheFirstActivationOfAnInstanceAfterA503() throws Exception {
    platform.put("a", "{}");
    Path once = directory.resolve("once");
    String payload = json("{refuseOnce: '" + once + "'}").toString();
    assertThat(platform.send("POST", "a?blocking=true&timeout=2000", payload).status())
        .isEqualTo(202);
    eventually(() -> Files.exists(once) && platform.pids().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"{status: 500}", "{hold: 600000}"})
  void endsTheProcessOfAnInstanceThatFailsOrOverruns(String payload) throws Exception {
    platform.put("a", "{limits: {timeout: 1500}}");
    assertThat(platform.invoke("a", payload).status()).isEqualTo(502);
    eventually(() -> platform.pids().isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{parameters: [{key: refuseInit, value: 1, init: true}]} | 502 | will not start",
        "{exec: {kind: blackbox, image: crash}} | 502 | The action did not start",
        "{exec: {kind: blackbox, image: absent}} | 500 | no image absent"
      })
  void saysWhyAnInstanceDidNotStart(String fields, int status, String reason) throws Exception {
    platform.put("a", fields);
    Reply failed = platform.invoke("a", "{}");
    assertThat(failed.status()).isEqualTo(status);
    assertThat(failed.text("response/result/error")).contains(reason);
    eventually(() -> platform.pids().isEmpty());
  }

  @Test
  void replacesAProcessThatDiedWhileIdle() throws Exception {
    platform.put("a", "{}");
    long first = platform.invoke("a", "{}").pid();
    ProcessHandle.of(first).orElseThrow().destroyForcibly();
    eventually(() -> directory.resolve("records").toFile().list().length == 0);

    Reply next = platform.invoke("a", "{}");

    assertThat(next.status()).isEqualTo(200);
    assertThat(next.pid()).isNotEqualTo(first);
  }

  @Test
  void leavesAnOldVersionRunningButGivesItNoWork() throws IOException {
    platform.put("a", "{}");
    long old = platform.invoke("a", "{}").pid();
    platform.put("a", "{}");
    long current = platform.invoke("a", "{}").pid();
    assertThat(platform.pids()).containsExactlyInAnyOrder(old, current).doesNotHaveDuplicates();
  }

  @Test
  void killsAnIdleInstanceThatIgnoresSigterm() throws Exception {
    try (TestPlatform hasty = new TestPlatform(directory.resolve("hasty"), Duration.ofMillis(1))) {
      hasty.put("a", "{parameters: [{key: ignoreSigterm, value: 1, init: true}]}");
      long pid = hasty.invoke("a", "{}").pid();
      eventually(() -> ProcessId.of(pid).isEmpty());
    }
  }

  @Test
  void endsItsInstancesWhenItStops() throws IOException {
    long pid;
    try (TestPlatform brief = new TestPlatform(directory.resolve("brief"))) {
      brief.put("a", "{parameters: [{key: ignoreSigterm, value: 1, init: true}]}");
      pid = brief.invoke("a", "{}").pid();
    }
    assertThat(ProcessId.of(pid)).isEmpty();
  }

  @Test
  void endsOrphansButNotAStrangerWithARecordedPid() throws Exception {
    Path crashed = directory.resolve("crashed");
    PidFiles records = new PidFiles(Files.createDirectories(crashed.resolve("records")));
    Process orphan = new ProcessBuilder("sleep", "600").start();
    Process stranger = new ProcessBuilder("sleep", "600").start();
    try {
      ProcessId orphanId = ProcessId.of(orphan.pid()).orElseThrow();
      records.write("1", new PidFiles.Entry(orphanId, "a"));
      records.write("2", new PidFiles.Entry(new ProcessId(stranger.pid(), "earlier"), "a"));
      Files.write(crashed.resolve("records/3.pid"), new byte[] {-1, 0, -2});

      try (TestPlatform restarted = new TestPlatform(crashed)) {
        assertThat(orphanId.isAlive()).isFalse();
        assertThat(restarted.pids()).isEmpty();
      }
      assertThat(ProcessId.of(stranger.pid())).isPresent();
    } finally {
      orphan.destroyForcibly();
      stranger.destroyForcibly();
    }
  }

  @Test
  void keepsABoundedNumberOfLogs() throws Exception {
    platform.put("a", "{exec: {kind: blackbox, image: crash}}");
    for (int i = 0; i < Launcher.KEPT_LOGS + 10; i++) {
      platform.invoke("a", "{}");
    }
    try (Stream<Path> logs = Files.list(directory.resolve("logs"))) {
      assertThat(logs).hasSize(Launcher.KEPT_LOGS + 1);
    }
  }

  @Test
  void rollsAFullLogWithoutReplacingTheFile() throws IOException {
    Path log = Files.write(directory.resolve("a.log"), new byte[(int) LogFiles.MAX_BYTES]);
    Object file = Files.getAttribute(log, "fileKey");
    LogFiles.rollIfFull(log);
    assertThat(log).hasSize(LogFiles.MAX_BYTES);

    Files.write(log, new byte[(int) LogFiles.MAX_BYTES + 1]);
    LogFiles.rollIfFull(log);

    assertThat(log).isEmptyFile();
    assertThat(Files.getAttribute(log, "fileKey")).isEqualTo(file);
    assertThat(directory.resolve("a.log.1")).hasSize(LogFiles.MAX_BYTES + 1);
  }
}
