package io.tidefs.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoutingTest {
  private static final List<FsPath> DIRECTORIES =
      IntStream.range(0, 8000).mapToObj(i -> FsPath.parse("/data/part-" + i)).toList();

  @Test
  void spreadsSimilarNamesEvenly() {
    Map<Integer, Long> counts =
        DIRECTORIES.stream()
            .collect(Collectors.groupingBy(d -> Routing.deploymentOf(d, 8), Collectors.counting()));
    assertThat(counts)
        .hasSize(8)
        .allSatisfy((deployment, n) -> assertThat(n).isBetween(900L, 1100L));
  }

  @Test
  void aNewDeploymentOnlyTakes() {
    for (FsPath directory : DIRECTORIES) {
      assertThat(Routing.deploymentOf(directory, 6)).isIn(5, Routing.deploymentOf(directory, 5));
    }
  }
}
