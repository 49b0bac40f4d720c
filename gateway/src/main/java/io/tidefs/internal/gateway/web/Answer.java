package io.tidefs.internal.gateway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import javax.servlet.http.HttpServletResponse;
import org.apache.hadoop.hdfs.web.JsonUtil;

/** What an operation responds with. */
@FunctionalInterface
interface Answer {
  String JSON = "application/json";
  String BYTES = "application/octet-stream";

  Answer EMPTY = response -> response.setContentType(BYTES);

  void send(HttpServletResponse response) throws IOException;

  static Answer json(String text) {
    return response -> {
      byte[] body = text.getBytes(UTF_8);
      response.setContentType(JSON);
      response.setContentLength(body.length);
      response.getOutputStream().write(body);
    };
  }

  static Answer flag(boolean value) {
    return json(JsonUtil.toJsonString("boolean", value));
  }

  static Answer path(String path) {
    return json(JsonUtil.toJsonString("Path", path));
  }

  static Answer redirect(String location) {
    return response -> {
      response.setStatus(HttpServletResponse.SC_TEMPORARY_REDIRECT);
      response.setHeader("Location", location);
      response.setContentType(BYTES);
    };
  }
}
