package io.tidefs.internal.platform;

import static io.tidefs.internal.platform.TestPlatform.eventually;
import static io.tidefs.internal.platform.TestPlatform.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.platform.TestPlatform.Reply;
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
