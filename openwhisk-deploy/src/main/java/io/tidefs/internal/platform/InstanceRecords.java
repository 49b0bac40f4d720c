package io.tidefs.internal.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A file for each instance's process, so that it can be found when the platform is gone. */
public final class InstanceRecords {
  private final Path directory;

  /** One running instance. */
  public record Entry(String id, String action, ProcessId process) {}

  public InstanceRecords(Path directory) {
    this.directory = directory;
  }

  /** The recorded instances whose processes are alive. */
  public List<Entry> running() throws IOException {
    List<Entry> running = new ArrayList<>();
    for (Path file : files()) {
      List<String> lines = linesOf(file);
      if (lines.size() == 3 && lines.get(1).matches("\\d{1,18}")) {
        ProcessId process = new ProcessId(Long.parseLong(lines.get(1)), lines.get(2));
        if (process.isAlive()) {
          running.add(new Entry(file.getFileName().toString(), lines.get(0), process));
        }
      }
    }
    return running;
  }

  /** Ends every recorded instance. Call it only while no platform is starting new ones. */
  public void stopAll(Duration grace) throws IOException {
    ProcessId.stopAll(running().stream().map(Entry::process).toList(), grace);
    for (Path file : files()) {
      Files.deleteIfExists(file);
    }
  }

  void add(Entry entry) throws IOException {
    ProcessId process = entry.process();
    Files.createDirectories(directory);
    Files.write(
        directory.resolve(entry.id()),
        List.of(entry.action(), Long.toString(process.pid()), process.start()));
  }

  void remove(String id) throws IOException {
    Files.deleteIfExists(directory.resolve(id));
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  private static List<String> linesOf(Path file) throws IOException {
    try {
      return Files.readAllLines(file);
    } catch (NoSuchFileException justRemoved) {
      return List.of();
    }
  }
}
