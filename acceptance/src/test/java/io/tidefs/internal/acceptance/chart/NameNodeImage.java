package io.tidefs.internal.acceptance.chart;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/** The files and the command of the function's image, as its Dockerfile gives them. */
final class NameNodeImage {
  private NameNodeImage() {}

  /** Follows the COPY lines, with a directory as the image's root, and returns the ENTRYPOINT. */
  static List<String> unpackIn(Path root) throws IOException {
    List<String> entryPoint = List.of();
    for (String line : Files.readAllLines(Chart.SOURCES.resolve("images/namenode.Dockerfile"))) {
      String[] words = line.split(" ", 2);
      if (words[0].equals("COPY")) {
        String[] paths = words[1].split(" ");
        Path source = inCheckout(paths[0]);
        Path target = Files.createDirectories(Path.of(root + paths[1]));
        Files.copy(
            source, target.resolve(source.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
      } else if (words[0].equals("ENTRYPOINT")) {
        entryPoint =
            Stream.of(new Gson().fromJson(words[1], String[].class))
                .map(word -> word.startsWith("/") ? root + word : word)
                .toList();
      }
    }
    return entryPoint;
  }

  private static Path inCheckout(String inArchive) {
    return Chart.SOURCES.resolveSibling(
        inArchive
            .replaceFirst("^jars/", "namenode-function/target/")
            .replaceFirst("^deploy/", "openwhisk-deploy/"));
  }
}
