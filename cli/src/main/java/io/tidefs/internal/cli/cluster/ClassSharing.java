package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.platform.PidFiles;
import io.tidefs.internal.platform.ProcessId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/**
 * Has one {@code up} make the class-data archives that are missing, stale or damaged: the
 * function's and this command's. Their classes are those that the real calls of that {@code up}
 * load. A cluster works without them, so a failure to make one is only reported.
 */
final class ClassSharing implements AutoCloseable {
  private static final Duration DUMP_LIMIT = Duration.ofMinutes(1);
  private static final String LOG_NAME = "class-archives";

  private final ClusterDirectory directory;
  private final Progress progress;
  private final ClassArchive function;
  private final ClassArchive command;
  private boolean functionIsFit;

  /** From now on, new instances use the function's archive, or else record their classes. */
  ClassSharing(ClusterDirectory directory, Installation installation, Progress progress)
      throws IOException {
    this.directory = directory;
    this.progress = progress;
    command = ClassArchive.beside(installation, installation.cliJar());
    ClassArchive shared = ClassArchive.beside(installation, installation.functionJar());
    functionIsFit = shared.isFit();
    if (functionIsFit || Files.isWritable(shared.folder())) {
      function = shared;
    } else {
      function = new ClassArchive(installation, shared.jar(), directory.data());
      functionIsFit = function.isFit();
    }
    FileUtil.fullyDelete(directory.classRecordings().toFile());
    if (functionIsFit) {
      giveInstances(function.flags());
    } else {
      Files.createDirectories(directory.classRecordings());
      // Relative, because the JVM would expand a % in the cluster's path.
      giveInstances(
          List.of(
              "-XX:DumpLoadedClassList="
                  + directory.root().relativize(directory.classRecordings())
                  + "/%p"));
    }
  }

  /** To be called while the cluster serves. */
  void makeArchives() {
    try {
      boolean forFunction =
          !functionIsFit && new Services(directory).running().containsKey(Services.PLATFORM);
      boolean forCommand =
          Files.isWritable(command.folder()) && !isMakingCommandArchive() && !command.isFit();
      if (forFunction || forCommand) {
        progress.report("Archiving classes, so that this build starts faster from now on");
        try (DistributedFileSystem fs = Probes.connect(directory)) {
          Probes.rehearse(fs);
        }
      }
      if (forFunction) {
        makeFunctionArchive();
      }
      if (forCommand) {
        startCommandArchive();
      }
    } catch (IOException e) {
      progress.report("Going on without a class archive: " + e.getMessage());
    }
  }

  private void makeFunctionArchive() throws IOException {
    try (Stream<Path> recordings = Files.list(directory.classRecordings())) {
      function.learn(recordings.toList());
    }
    if (function.hasClassList()) {
      functionIsFit = ClassArchive.succeeds(start("function", function.recipe()), DUMP_LIMIT);
      if (!functionIsFit) {
        throw new IOException("see " + directory.log(LOG_NAME));
      }
    }
  }

  // It takes three times as long as the function's and matters less, so nobody waits for it.
  private void startCommandArchive() throws IOException {
    command.learn(
        Stream.ofNullable(System.getProperty("tidefs.loaded-classes")).map(Path::of).toList());
    if (command.hasClassList()) {
      List<String> unhurried = new ArrayList<>(List.of("nice", "-n", "19"));
      unhurried.addAll(command.recipe());
      start("command", unhurried);
    } else {
      Files.deleteIfExists(command.file()); // The launcher then has the next `up` record a list.
    }
  }

  private boolean isMakingCommandArchive() throws IOException {
    return new PidFiles(directory.archiverRecords()).running("command").isPresent();
  }

  private Process start(String name, List<String> program) throws IOException {
    Files.createDirectories(directory.archiverRecords());
    return new PidFiles(directory.archiverRecords())
        .start(name, "", new Services(directory).builder(LOG_NAME, program), PidFiles.NO_INPUT);
  }

  /** Stops what an earlier {@code up} has left running. */
  static void stopArchivers(ClusterDirectory directory) throws IOException {
    ProcessId.stopAll(
        new PidFiles(directory.archiverRecords())
            .running().values().stream().map(PidFiles.Entry::process).toList(),
        Services.GRACE);
  }

  // In the syntax of java's argument files.
  private void giveInstances(List<String> flags) throws IOException {
    PrivateFiles.write(
        directory.functionFlags(),
        flags.stream()
            .map(flag -> '"' + flag.replace("\\", "\\\\").replace("\"", "\\\"") + "\"\n")
            .collect(Collectors.joining()));
  }

  /** Ends the recording. */
  @Override
  public void close() throws IOException {
    if (Files.exists(directory.classRecordings())) {
      giveInstances(functionIsFit ? function.flags() : List.of());
      FileUtil.fullyDelete(directory.classRecordings().toFile());
    }
  }
}
