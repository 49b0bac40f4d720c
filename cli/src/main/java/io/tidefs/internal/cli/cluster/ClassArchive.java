package io.tidefs.internal.cli.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The class-data archive of one jar for this JDK, and the list of classes from which it is made.
 *
 * @param folder where both are kept
 */
record ClassArchive(Installation installation, Path jar, Path folder) {
  private static final Duration CHECK_LIMIT = Duration.ofSeconds(30);

  // JDKs after 17 number the classes of each list, and those numbers clash in a merged one.
  private static final Pattern NUMBER = Pattern.compile(" id: \\d+$");

  static ClassArchive beside(Installation installation, Path jar) {
    return new ClassArchive(installation, jar, requireNonNull(jar.getParent()));
  }

  /** The launcher works out the same name. */
  Path file() {
    String jdk = Installation.javaProgram().toString().replaceAll("[^\\p{L}\\p{N}]", "-");
    return named(jdk + ".jsa");
  }

  private Path classList() {
    return named(".classlist");
  }

  private Path named(String ending) {
    return folder.resolve(jar.getFileName().toString().replace(".jar", ending));
  }

  /** What a JVM needs in order to use it. One that finds it unfit starts without it. */
  List<String> flags() throws IOException {
    List<String> flags = new ArrayList<>(installation.flags("sharing"));
    flags.add("-XX:SharedArchiveFile=" + file());
    return flags;
  }

  /** Asks the JVM, which checks the archive's bytes, and that it is of these jars and this JDK. */
  boolean isFit() throws IOException {
    if (!hasItsSize()) {
      return false;
    }
    List<String> command = installation.java("command");
    command.addAll(flags());
    command.addAll(List.of("-Xshare:on", "-cp", jar.toString(), "-version"));
    return succeeds(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.DISCARD)
            .start(),
        CHECK_LIMIT);
  }

  // The JVM would crash on one that has been cut short.
  private boolean hasItsSize() throws IOException {
    Path size = Path.of(file() + ".size");
    return Files.exists(file())
        && Files.isReadable(size)
        && Files.readString(size, ISO_8859_1).strip().equals(Long.toString(Files.size(file())));
  }

  static boolean succeeds(Process process, Duration limit) {
    process.onExit().completeOnTimeout(process, limit.toSeconds(), TimeUnit.SECONDS).join();
    if (process.isAlive()) {
      process.destroy();
      return false;
    }
    return process.exitValue() == 0;
  }

  /** Adds to the list what JVMs have written, or are writing, for {@code DumpLoadedClassList}. */
  void learn(List<Path> recordings) throws IOException {
    List<Path> sources = new ArrayList<>(recordings);
    if (hasClassList()) {
      sources.add(0, classList());
    }
    Set<String> lines = new LinkedHashSet<>();
    for (Path source : sources) {
      String text = new String(Files.readAllBytes(source), UTF_8);
      text.substring(0, text.lastIndexOf('\n') + 1)
          .lines()
          .filter(line -> !line.contains(" source: "))
          .forEach(line -> lines.add(NUMBER.matcher(line).replaceFirst("")));
    }
    if (!lines.isEmpty()) {
      PrivateFiles.write(classList(), String.join("\n", lines) + "\n");
      Files.setPosixFilePermissions(classList(), PosixFilePermissions.fromString("rw-r--r--"));
    }
  }

  /** Whether there is one of this build. */
  boolean hasClassList() throws IOException {
    return Files.exists(classList())
        && Files.getLastModifiedTime(classList()).compareTo(Files.getLastModifiedTime(jar)) >= 0;
  }

  /** The command that makes the archive from the list. */
  List<String> recipe() throws IOException {
    List<String> command = new ArrayList<>(List.of("bash", "-p"));
    Stream.of(installation.archiveScript(), jar, classList(), file())
        .map(Path::toString)
        .forEach(command::add);
    command.addAll(installation.java("command"));
    return command;
  }
}
