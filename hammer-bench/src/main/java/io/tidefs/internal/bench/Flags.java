package io.tidefs.internal.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Checks of a command's flags. One that fails ends the command with its usage and exit code 2. */
public record Flags(CommandSpec spec) {
  public void require(boolean condition, String complaint) {
    if (!condition) {
      throw new ParameterException(spec.commandLine(), complaint);
    }
  }

  public int inRange(String flag, int value, int least, int most) {
    require(
        value >= least && value <= most,
        flag + " must be from " + least + " to " + most + ", not " + value);
    return value;
  }

  /** A list of one or more, without repeats. */
  public List<Integer> allInRange(String flag, List<Integer> values, int least, int most) {
    require(!values.isEmpty(), flag + " needs a number");
    return values.stream().distinct().map(value -> inRange(flag, value, least, most)).toList();
  }

  /** Finds out before a long run that its results would have nowhere to go. */
  public void requireWritable(String flag, @Nullable Path file) {
    if (file != null) {
      Path folder = file.toAbsolutePath().getParent();
      boolean writable =
          Files.exists(file)
              ? Files.isWritable(file) && !Files.isDirectory(file)
              : folder != null && Files.isDirectory(folder) && Files.isWritable(folder);
      require(writable, flag + ": cannot write " + file);
    }
  }
}
