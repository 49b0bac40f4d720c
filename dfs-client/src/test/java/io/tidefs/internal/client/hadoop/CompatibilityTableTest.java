package io.tidefs.internal.client.hadoop;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.junit.jupiter.api.Test;

/** The manual's table of calls says what the code does. */
class CompatibilityTableTest {
  private static final Path MANUAL = Path.of("../docs/compatibility.md");
  private static final Pattern ROW_START =
      Pattern.compile("\\| `\\w+` \\| (supported|refused) \\|");

  @Test
  void hasTheRightRowForEveryCall() throws IOException {
    Set<String> supported =
        ClientProtocols.SUPPORTED.keySet().stream().map(Method::getName).collect(toSet());
    List<String> right =
        Stream.of(ClientProtocol.class.getMethods())
            .map(Method::getName)
            .distinct()
            .sorted()
            .map(
                call ->
                    "| `%s` | %s |"
                        .formatted(call, supported.contains(call) ? "supported" : "refused"))
            .toList();
    List<String> written =
        Files.readAllLines(MANUAL).stream()
            .map(ROW_START::matcher)
            .filter(Matcher::lookingAt)
            .map(Matcher::group)
            .toList();

    assertThat(right.stream().filter(row -> !written.contains(row)))
        .as("rows that %s should have", MANUAL)
        .isEmpty();
    assertThat(written).containsExactlyInAnyOrderElementsOf(right);
  }
}
