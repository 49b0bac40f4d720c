package io.tidefs.internal.platform;

import io.tidefs.internal.protocol.http.HttpGuardsContract;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import okhttp3.Credentials;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** On a PUT, which has the most fields to get wrong, and reads its body as an invocation does. */
class RestApiGuardsTest extends HttpGuardsContract {
  private static final String ACTION =
      """
      {exec: {kind: blackbox, image: echo}, limits: {memory: 256, concurrency: 2}, version: '1.2.3',
       publish: true, parameters: [{key: p, value: [1], init: true}], annotations: [{key: a, value: b}]}
      """;

  private TestPlatform platform;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    platform = new TestPlatform(directory);
  }

  @AfterEach
  void stop() throws IOException {
    platform.close();
  }

  @Override
  protected Target target() {
    String[] key = TestPlatform.AUTH.split(":");
    return new Target(
        URI.create(platform.url()).getPort(),
        "PUT /api/v1/namespaces/_/actions/a?overwrite=true",
        Credentials.basic(key[0], key[1]),
        PlatformApi.json(ACTION).toString(),
        4 << 20);
  }

  @Override
  protected int threads() {
    return TestPlatform.MAX_IN_FLIGHT + 64;
  }
}
