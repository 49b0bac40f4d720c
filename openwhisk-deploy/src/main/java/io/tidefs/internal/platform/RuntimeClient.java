package io.tidefs.internal.platform;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import okhttp3.ConnectionPool;
import okhttp3.ConnectionSpec;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** Speaks OpenWhisk's action runtime protocol to instances, over connections that stay open. */
final class RuntimeClient implements AutoCloseable {
  private static final MediaType JSON = MediaType.get("application/json");
  private static final Duration CONNECT_PAUSE = Duration.ofMillis(10);
  private static final int IDLE_CONNECTIONS = 128;

  // Shorter than servers keep an idle connection, so that a call never meets one that is closing.
  private static final int KEEP_ALIVE_SECONDS = 10;

  private final OkHttpClient http =
      new OkHttpClient.Builder()
          .connectionSpecs(List.of(ConnectionSpec.CLEARTEXT))
          .connectionPool(
              new ConnectionPool(IDLE_CONNECTIONS, KEEP_ALIVE_SECONDS, TimeUnit.SECONDS))
          .proxy(Proxy.NO_PROXY)
          .fastFallback(false)
          .followRedirects(false)
          .retryOnConnectionFailure(false)
          .readTimeout(Duration.ZERO)
          .writeTimeout(Duration.ZERO)
          .build();

  /** An instance's answer. The body is JSON's null if it was too large or not JSON. */
  record Reply(int status, long size, JsonElement body) {}

  /** Sends {@code /init} as soon as the new process listens. */
  Reply init(ActionProcess process, JsonObject message, int timeoutMillis) throws IOException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
    while (true) {
      if (!process.isAlive()) {
        throw new IOException("its process ended");
      }
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new IOException("it did not listen within " + timeoutMillis + " ms");
      }
      try {
        return post(process, "init", message, left);
      } catch (ConnectException notYet) {
        LockSupport.parkNanos(CONNECT_PAUSE.toNanos());
      }
    }
  }

  /**
   * Sends {@code /run}, once.
   *
   * @throws ConnectException if the instance cannot have seen the message
   */
  Reply run(ActionProcess process, JsonObject message, int timeoutMillis) throws IOException {
    return post(process, "run", message, TimeUnit.MILLISECONDS.toNanos(timeoutMillis));
  }

  private Reply post(ActionProcess process, String route, JsonObject message, long timeoutNanos)
      throws IOException {
    HttpUrl url =
        new HttpUrl.Builder()
            .scheme("http")
            .host(LocalPlatform.HOST)
            .port(process.port())
            .addPathSegment(route)
            .build();
    Request request =
        new Request.Builder()
            .url(url)
            .header("Authorization", "Bearer " + process.token())
            .header("Accept-Encoding", "identity")
            .post(RequestBody.create(Json.bytes(message), JSON))
            .build();
    var call = http.newCall(request);
    call.timeout().timeout(timeoutNanos, TimeUnit.NANOSECONDS);
    try (Response response = call.execute()) {
      long size = response.body().contentLength();
      if (size < 0 || response.code() == 204) {
        throw new IOException("its reply has no Content-Length");
      }
      boolean fits = size <= RestApi.MAX_PAYLOAD_BYTES;
      return new Reply(
          response.code(), size, fits ? Json.parse(response.body().bytes()) : JsonNull.INSTANCE);
    }
  }

  @Override
  public void close() {
    http.connectionPool().evictAll();
  }
}
