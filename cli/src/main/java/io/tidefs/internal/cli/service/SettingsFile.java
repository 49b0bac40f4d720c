package io.tidefs.internal.cli.service;

import io.tidefs.internal.protocol.settings.Catalogue;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The file that configures a service or a command. As in Hadoop's own files, <code>${env.NAME}
 * </code> in a value stands for a variable of the environment, so the file need hold no secret.
 */
public final class SettingsFile {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{env\\.(\\w+)}");

  private SettingsFile() {}

  /**
   * Returns the settings by name.
   *
   * @throws IOException naming the file and what is wrong with it, but never a secret
   */
  public static Map<String, String> read(Path file) throws IOException {
    return read(file, System.getenv());
  }

  static Map<String, String> read(Path file, Map<String, String> environment) throws IOException {
    if (Files.notExists(file)) {
      throw new IOException("The settings file " + file + " does not exist");
    }
    try {
      Map<String, String> settings = new TreeMap<>(PropertiesText.read(file));
      settings.replaceAll((name, value) -> expand(name, value, environment));
      Catalogue.check(settings);
      return settings;
    } catch (CharacterCodingException e) {
      throw new IOException("The settings file " + file + " is not in UTF-8", e);
    } catch (IllegalArgumentException e) {
      throw new IOException("The settings file " + file + " is wrong: " + e.getMessage(), e);
    } catch (IOException e) {
      throw new IOException("Cannot read the settings file " + file + ": " + e, e);
    }
  }

  private static String expand(String name, String value, Map<String, String> environment) {
    return VARIABLE
        .matcher(value)
        .replaceAll(
            variable -> {
              String text = environment.get(variable.group(1));
              if (text == null) {
                throw new IllegalArgumentException(
                    name + " needs the variable " + variable.group(1) + ", which is not set");
              }
              return Matcher.quoteReplacement(text);
            });
  }
}
