package io.tidefs.internal.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

/**
 * A second copy of the product and the simulation, in a class loader of its own, for which one
 * source file may have been edited and compiled anew.
 */
final class Variant extends ClassLoader {
  private final Path editedClasses;

  /** Takes classes from the directory before it takes them from the class path. */
  Variant(Path editedClasses) {
    super(Variant.class.getClassLoader());
    this.editedClasses = editedClasses;
  }

  /** Replaces one passage, which must occur once in the file, however it is broken into lines. */
  static Variant withEdit(Path source, String passage, String replacement, Path scratch)
      throws IOException {
    Pattern pattern =
        Pattern.compile(
            Pattern.compile("\\w+|\\S")
                .matcher(passage)
                .results()
                .map(token -> Pattern.quote(token.group()))
                .collect(Collectors.joining("\\s*")));
    String text = Files.readString(source);
    assertThat(pattern.matcher(text).results()).as("\"%s\" in %s", passage, source).hasSize(1);
    Path edited = scratch.resolve(source.getFileName());
    Files.writeString(
        edited, pattern.matcher(text).replaceFirst(Matcher.quoteReplacement(replacement)));

    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String[] arguments = {
      "-proc:none",
      "-cp",
      System.getProperty("java.class.path"),
      "-d",
      scratch.toString(),
      edited.toString()
    };
    int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments);
    assertThat(status).as(errors.toString(UTF_8)).isZero();
    return new Variant(scratch);
  }

  /** As {@link Simulation#run}. */
  Optional<String> run(long seed, Consumer<String> trace) throws ReflectiveOperationException {
    Object fault =
        loadClass(Simulation.class.getName())
            .getMethod("run", long.class, Consumer.class)
            .invoke(null, seed, trace);
    return ((Optional<?>) fault).map(String.class::cast);
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith("io.tidefs.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded != null ? loaded : findClass(name);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    String file = name.replace('.', '/') + ".class";
    Path edited = editedClasses.resolve(file);
    try (InputStream in =
        Files.exists(edited) ? Files.newInputStream(edited) : getResourceAsStream(file)) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
