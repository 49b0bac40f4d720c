package io.tidefs.internal.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassArchiveTest {
  private static final Installation CHECKOUT = new Installation(Path.of("..").toAbsolutePath());

  private static final String CLASS = Progress.class.getName().replace('.', '/');

  @TempDir Path folder;
  private ClassArchive archive;

  @BeforeEach
  void makeAJar() throws IOException {
    Path jar = folder.resolve("some.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
        InputStream code = Progress.class.getResourceAsStream("Progress.class")) {
      out.putNextEntry(new JarEntry(CLASS + ".class"));
      code.transferTo(out);
    }
    archive = ClassArchive.beside(CHECKOUT, jar);
  }

  @Test
  void isFitOnlyWhileItIsWholeAndOfThisBuild() throws Exception {
    assertThat(archive.isFit()).isFalse();
    archive.learn(List.of(recording(CLASS + "\n")));
    assertThat(exitCodeOf(archive.recipe())).isZero();
    assertThat(archive.isFit()).isTrue();

    byte[] whole = Files.readAllBytes(archive.file());
    byte[] damaged = whole.clone();
    Arrays.fill(damaged, whole.length / 4, whole.length / 2, (byte) 1);
    replaceArchive(damaged);
    assertUnfitButHarmless();

    replaceArchive(Arrays.copyOf(whole, whole.length / 2));
    assertThat(archive.isFit()).isFalse();

    replaceArchive(whole);
    Files.setLastModifiedTime(archive.jar(), FileTime.from(Instant.now().plusSeconds(60)));
    assertUnfitButHarmless();
    assertThat(archive.hasClassList()).isFalse();
  }

  @Test
  void mergesRecordingsWithoutALineThatIsStillBeingWritten() throws IOException {
    archive.learn(List.of(recording("a/A\nb/B\nc/Hal")));
    archive.learn(List.of(recording("b/B id: 1\nd/D id: 2\n")));
    assertThat(archive.jar().resolveSibling("some.classlist")).hasContent("a/A\nb/B\nd/D\n");
  }

  private void assertUnfitButHarmless() throws Exception {
    assertThat(archive.isFit()).isFalse();
    List<String> command = CHECKOUT.java("function");
    command.addAll(archive.flags());
    command.addAll(List.of("-cp", archive.jar().toString(), "-version"));
    assertThat(exitCodeOf(command)).isZero();
  }

  private void replaceArchive(byte[] bytes) throws IOException {
    Files.delete(archive.file());
    Files.write(archive.file(), bytes);
  }

  private Path recording(String text) throws IOException {
    return Files.writeString(folder.resolve("recording"), text);
  }

  private int exitCodeOf(List<String> command) throws Exception {
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log").toFile())
        .start()
        .waitFor();
  }
}
