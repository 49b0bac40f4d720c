package io.tidefs.internal.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A file for each instance's process, so that it can be found when the platform is gone. */
public final class InstanceRecords {
  private final Path directory;
  private final PidFiles files;

  /** One running instance. */
  public record Entry(String id, String action, ProcessId process) {}

  public InstanceRecords(Path directory) {
    this.directory = directory;
    this.files = new PidFiles(directory);
  }

  /** The recorded instances whose processes are alive. */
  public List<Entry> running() throws IOException {
    List<Entry> running = new ArrayList<>();
    files.running().forEach((id, file) -> running.add(new Entry(id, file.label(), file.process())));
    return running;
  }

  /** Ends every recorded instance. Call it only while no platform is starting new ones. */
  public void stopAll(Duration grace) throws IOException {
    ProcessId.stopAll(running().stream().map(Entry::process).toList(), grace);
    for (String id : files.names()) {
      files.remove(id);
    }
  }

  Process start(Instance instance, ProcessBuilder program) throws IOException {
    Files.createDirectories(directory);
    return files.start(instance.id(), instance.action().name(), program, PidFiles.NO_INPUT);
  }

  void remove(String id) throws IOException {
    files.remove(id);
  }
}
