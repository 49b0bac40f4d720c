package io.tidefs.internal.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsFileTest {
  @TempDir Path directory;

  @Test
  void takesAVariablesTextAsItIs() throws IOException {
    Path file = write("a=${env.HOST}:1\nb=${env.SECRET}\nc=${hadoop.tmp.dir}/$HOME".getBytes());

    assertThat(SettingsFile.read(file, Map.of("HOST", "h", "SECRET", "$1 \\ ${env.HOST}")))
        .isEqualTo(Map.of("a", "h:1", "b", "$1 \\ ${env.HOST}", "c", "${hadoop.tmp.dir}/$HOME"));
  }

  @Test
  void namesAVariableThatIsNotSet() throws IOException {
    Path file = write("tidefs.store.password=${env.SECRET}".getBytes());

    assertThatThrownBy(() -> SettingsFile.read(file, Map.of()))
        .hasMessageContainingAll(file.toString(), "tidefs.store.password", "SECRET");
  }

  @Test
  void namesAFileThatItCannotRead() throws IOException {
    assertThatThrownBy(() -> SettingsFile.read(directory.resolve("absent")))
        .hasMessageEndingWith("absent does not exist");
    assertThatThrownBy(() -> SettingsFile.read(directory))
        .hasMessageStartingWith("Cannot read the settings file " + directory);
    assertThatThrownBy(() -> SettingsFile.read(write(new byte[] {'a', '=', -1})))
        .hasMessageEndingWith("is not in UTF-8");
    assertThatThrownBy(() -> SettingsFile.read(write("a=C:\\users".getBytes())))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("is wrong");
  }

  private Path write(byte[] content) throws IOException {
    return Files.write(directory.resolve("settings"), content);
  }
}
