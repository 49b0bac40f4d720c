package io.tidefs.internal.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PidFilesTest {
  @TempDir Path directory;

  @Test
  void aProgramThatCannotBeRecordedNeverRuns() {
    Path trace = directory.resolve("ran");
    ProcessBuilder touch = new ProcessBuilder("touch", trace.toString());
    PidFiles unwritable = new PidFiles(directory.resolve("missing"));

    assertThatThrownBy(() -> unwritable.start("a", "", touch, PidFiles.NO_INPUT))
        .isInstanceOf(IOException.class);

    ProcessHandle.current()
        .children()
        .filter(child -> child.info().commandLine().orElse("").contains(trace.toString()))
        .forEach(child -> child.onExit().join());
    assertThat(trace).doesNotExist();
  }

  @Test
  void argumentsAndInputReachTheProgramAsTheyAre() throws Exception {
    Path input = Files.writeString(directory.resolve("a $b"), "input");
    Process process =
        new PidFiles(directory)
            .start("a", "", new ProcessBuilder("sh", "-c", "cat; echo \"$0\"", " $(x) *"), input);
    assertThat(process.getInputStream()).hasContent("input $(x) *\n");
  }

  @Test
  void aFrozenProcessGetsToActOnSigterm() throws Exception {
    PidFiles files = new PidFiles(directory);
    ProcessBuilder freezes = new ProcessBuilder("sh", "-c", "trap 'exit 7' TERM; kill -STOP $$");
    Process process = files.start("a", "", freezes, PidFiles.NO_INPUT);
    ProcessId id = files.running("a").orElseThrow().process();
    PlatformApi.eventually(id::isFrozen);

    ProcessId.stopAll(List.of(id), Duration.ofMinutes(1));

    assertThat(process.waitFor()).isEqualTo(7);
  }
}
