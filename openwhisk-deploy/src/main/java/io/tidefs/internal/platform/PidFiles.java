package io.tidefs.internal.platform;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Named processes that can be found after their parent has gone. A file that is damaged, names
 * another process or was copied from another directory counts for nothing.
 */
public final class PidFiles {
  public static final Path NO_INPUT = Path.of("/dev/null");

  private static final String SUFFIX = ".pid";
  private static final int MAX_BYTES = 1024;
  private static final Pattern FORMAT = Pattern.compile("(\\d{1,18})\n(.*)\n(.*)\n(.*)\n");

  // Becomes the program after a line from its parent, and ends if the parent dies first.
  private static final List<String> GATE =
      List.of("bash", "-p", "-c", "read -r && exec \"${@:2}\" <\"$1\"", "tidefs");

  private final Path directory;

  /** A process, and one line about what it runs. */
  public record Entry(ProcessId process, String label) {}

  public PidFiles(Path directory) {
    this.directory = directory;
  }

  /** Starts a program that runs only once it is recorded, so that no crash leaves it unknown. */
  public Process start(String name, String label, ProcessBuilder program, Path input)
      throws IOException {
    List<String> gated = new ArrayList<>(GATE);
    gated.add(input.toString());
    gated.addAll(program.command());
    Process process = program.command(gated).start();
    try (OutputStream gate = process.getOutputStream()) {
      ProcessId id =
          ProcessId.of(process.pid())
              .orElseThrow(() -> new IOException("The process of " + name + " ended at once"));
      write(name, new Entry(id, label));
      gate.write('\n');
    }
    return process;
  }

  /** Does not sync: no process outlives the machine. */
  public void write(String name, Entry entry) throws IOException {
    ProcessId process = entry.process();
    Path draft = directory.resolve("." + name + ".part");
    try {
      Files.write(
          draft, List.of(Long.toString(process.pid()), process.start(), entry.label(), identity()));
      Files.move(draft, fileOf(name), ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** The recorded processes that are alive, by name. */
  public Map<String, Entry> running() throws IOException {
    Map<String, Entry> running = new TreeMap<>();
    for (String name : names()) {
      running(name).ifPresent(entry -> running.put(name, entry));
    }
    return running;
  }

  public Optional<Entry> running(String name) throws IOException {
    if (!Files.isRegularFile(fileOf(name))) {
      return Optional.empty();
    }
    try (InputStream file = Files.newInputStream(fileOf(name))) {
      Matcher lines = FORMAT.matcher(new String(file.readNBytes(MAX_BYTES), ISO_8859_1));
      if (!lines.matches() || !identity().equals(lines.group(4))) {
        return Optional.empty();
      }
      ProcessId process = new ProcessId(Long.parseLong(lines.group(1)), lines.group(2));
      return process.isAlive() ? Optional.of(new Entry(process, lines.group(3))) : Optional.empty();
    } catch (NoSuchFileException justRemoved) {
      return Optional.empty();
    }
  }

  public void remove(String name) throws IOException {
    Files.deleteIfExists(fileOf(name));
  }

  /** All that have a file, alive or not. */
  List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(file -> file.endsWith(SUFFIX))
          .map(file -> file.substring(0, file.length() - SUFFIX.length()))
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  // Tells a copy of the directory from the original, whose processes are not its own.
  private String identity() throws IOException {
    return Files.getAttribute(directory, "fileKey").toString();
  }

  private Path fileOf(String name) {
    return directory.resolve(name + SUFFIX);
  }
}
