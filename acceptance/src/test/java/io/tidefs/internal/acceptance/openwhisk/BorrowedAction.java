package io.tidefs.internal.acceptance.openwhisk;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.Routing;
import io.tidefs.internal.protocol.settings.Settings;
import java.io.IOException;
import java.util.Objects;
import okhttp3.Credentials;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/**
 * The action that a test's cluster deploys on someone's OpenWhisk. It must not exist beforehand, as
 * that would send a real file system's clients to the test's store, and is deleted afterwards.
 */
final class BorrowedAction implements AutoCloseable {
  private final Request.Builder request;

  BorrowedAction(String url) throws IOException {
    String[] key =
        Objects.requireNonNull(
                System.getenv("TIDEFS_OPENWHISK_AUTH"),
                "Set TIDEFS_OPENWHISK_AUTH to the namespace's uuid:key")
            .strip()
            .split(":", 2);
    String name = Routing.actionName(Settings.ACTION_PREFIX.fallback(), 0);
    request =
        new Request.Builder()
            .url(url.replaceAll("/+$", "") + "/api/v1/namespaces/_/actions/" + name + "?code=false")
            .header("Authorization", Credentials.basic(key[0], key[1]));
    assertThat(statusOf(request.get()))
        .as("the answer about %s: use the key of a namespace that has no TideFS", name)
        .isEqualTo(404);
  }

  @Override
  public void close() throws IOException {
    assertThat(statusOf(request.delete())).isIn(200, 404);
  }

  private static int statusOf(Request.Builder request) throws IOException {
    try (Response response = new OkHttpClient().newCall(request.build()).execute()) {
      return response.code();
    }
  }
}
