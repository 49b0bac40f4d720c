package io.tidefs.internal.acceptance.programs;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Hadoop 3.3, whose {@code ClientProtocol} is not the one that the jar is compiled against. */
@RunsPrograms
class OlderClientIT {
  @ParameterizedTest
  @EnumSource
  void makesTheEverydayCalls(Route route, Cluster cluster, @TempDir Path scratch)
      throws IOException {
    Program client = new Program("hadoop-3.3", route, cluster, scratch);

    String seen = client.run("tour", "io.tidefs.internal.programs.Tour", client.home()).out();

    assertThat(seen.lines())
        .containsExactly(
            "3.3.6",
            "flushed one",
            "renewed true",
            "renamed true",
            "appended one two",
            "acl [user:ann:r--, group::r--]",
            "tag blue",
            "listed 7",
            "summed 7",
            "checksum 28",
            "truncated one",
            "recovered left open",
            "deleted true",
            "gone");
  }
}
