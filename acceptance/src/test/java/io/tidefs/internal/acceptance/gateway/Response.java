package io.tidefs.internal.acceptance.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URL;
import java.util.Objects;

/** The answer to one plain HTTP request. A header that it lacks is empty. */
record Response(int status, String mediaType, String location, String body) {
  /** Sends the URL as it is written, and follows no redirect. */
  static Response to(String method, String url, String body) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) new URL(url).openConnection();
    try {
      connection.setRequestMethod(method);
      connection.setRequestProperty("Accept", "*/*");
      connection.setInstanceFollowRedirects(false);
      if (method.startsWith("P")) {
        connection.setDoOutput(true);
        connection.getOutputStream().write(body.getBytes(UTF_8));
      }
      int status = connection.getResponseCode();
      InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream();
      return new Response(
          status,
          Objects.toString(connection.getContentType(), "").replaceFirst(";.*", ""),
          Objects.toString(connection.getHeaderField("Location"), ""),
          in == null ? "" : new String(in.readAllBytes(), UTF_8));
    } finally {
      connection.disconnect();
    }
  }

  JsonObject json() {
    return JsonParser.parseString(body).getAsJsonObject();
  }

  String field(String object, String name) {
    return json().getAsJsonObject(object).get(name).getAsString();
  }
}
