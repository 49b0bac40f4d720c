package io.tidefs.internal.acceptance.openwhisk;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;

/**
 * Answers a client's invocations with one plain function, on the terms of OpenWhisk's Java runtime:
 * the jar is loaded below this process's own Gson, gets no parameter that is marked {@code init},
 * and is called by one thread. It takes the action's file, and prints its port.
 */
public final class JavaRuntime {
  private JavaRuntime() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Path file = Path.of(args[0]);
    JsonObject action = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    JsonObject exec = action.getAsJsonObject("exec");
    Path jar = file.resolveSibling("action.jar");
    Files.write(jar, Base64.getDecoder().decode(exec.get("code").getAsString()));
    Method main =
        new URLClassLoader(new URL[] {jar.toUri().toURL()})
            .loadClass(exec.get("main").getAsString())
            .getMethod("main", JsonObject.class);

    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", exchange -> invoke(main, action, exchange));
    server.start();
    System.out.println(server.getAddress().getPort());
  }

  private static void invoke(Method main, JsonObject action, HttpExchange exchange)
      throws IOException {
    JsonObject parameters =
        JsonParser.parseString(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
            .getAsJsonObject();
    for (JsonElement element : action.getAsJsonArray("parameters")) {
      JsonObject bound = element.getAsJsonObject();
      if (!bound.has("init")) {
        parameters.add(bound.get("key").getAsString(), bound.get("value"));
      }
    }
    Thread.currentThread().setContextClassLoader(main.getDeclaringClass().getClassLoader());
    Object result;
    try {
      result = main.invoke(null, parameters);
    } catch (ReflectiveOperationException e) {
      result = e.getCause();
    }
    byte[] body = result.toString().getBytes(UTF_8);
    try (exchange) {
      // With a 400 the client gives up at once, and quotes the cause.
      exchange.sendResponseHeaders(result instanceof JsonObject ? 200 : 400, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
