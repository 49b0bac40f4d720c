package io.tidefs.internal.namenode.action;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.http.HttpGuardsContract;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Notes;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.protocol.wire.Fuzz;
import io.tidefs.internal.protocol.wire.JsonText;
import java.io.IOException;
import java.lang.annotation.Target;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The real server and decoding, in front of a NameNode that answers or holds every call. */
class ActionGuardsTest extends HttpGuardsContract {
  private static final String INIT =
      """
      {"value":{"env":{"tidefs.deployment":3,"tidefs.client.networks":"10.0.0.0/8,::1/128"}}}\
      """;

  private final BlockingQueue<Consumer<Reply>> held = new LinkedBlockingQueue<>();
  private volatile Consumer<Consumer<Reply>> nameNode = replyTo -> replyTo.accept(new Reply.Done());
  private ActionServer server;
  private String path;

  @BeforeEach
  void start() throws IOException {
    assertThat(startAndInitialize(INIT.getBytes(UTF_8))).isEqualTo(200);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Override
  protected Target target() {
    return new Target(
        server.address().getPort(),
        "POST " + path,
        "Bearer token",
        activationOf("owner"),
        ActionServer.MAX_BODY_BYTES);
  }

  @Override
  protected int threads() {
    return ActionServer.THREADS;
  }

  @Test
  void aDamagedInitSucceedsOrSaysThatItFailed() throws IOException {
    Fuzz fuzz = new Fuzz(3);
    Set<Integer> statuses = new HashSet<>();
    for (int i = 0; i < 100; i++) {
      server.close();
      statuses.add(startAndInitialize(fuzz.damage(INIT.getBytes(UTF_8))));
    }
    assertThat(statuses).contains(400, 502).isSubsetOf(200, 400, 502);
  }

  @Test
  void aCallThatIsTooLargeIsRefusedWithTheLimit() throws IOException {
    Socket socket = send(activationOf("x".repeat(2 * Link.MAX_CALL_BYTES)));

    assertThatThrownBy(() -> replyOn(socket)).hasMessageContaining("over the limit of");
  }

  @Test
  void runsBeyondTheLimitAreToldToComeBackAndDisplaceNone() throws Exception {
    nameNode = held::add;
    List<Socket> waiting = new ArrayList<>();
    List<Consumer<Reply>> calls = new ArrayList<>();
    for (int i = 0; i < Invocations.MAX_WAITING; i++) {
      waiting.add(send(target().body()));
      calls.add(held.take());
    }

    for (int i = 0; i < ActionServer.THREADS / 2; i++) {
      connect().getOutputStream().write('P');
      assertThat(replyOn(send(target().body())))
          .isEqualTo(
              new Reply.Failure(
                  Fault.UNAVAILABLE, "The NameNode instance has too many invocations waiting"));
    }
    assertThat(held).isEmpty();

    calls.forEach(replyTo -> replyTo.accept(new Reply.Done()));
    for (Socket socket : waiting) {
      assertThat(replyOn(socket)).isEqualTo(new Reply.Done());
    }
  }

  @Test
  void endlessHeadersAndARequestThatNeverEndsAreCutOff() throws IOException {
    String padded =
        new String(validRequest(), UTF_8).replace("Host: ", "Host: " + "x".repeat(20_000));
    assertThat(statusOf(padded.getBytes(UTF_8))).isEqualTo(NO_ANSWER);

    Socket slow = connect();
    slow.getOutputStream().write(validRequest(), 0, 20);
    assertThat(slow.getInputStream().read()).isEqualTo(-1);
  }

  private int startAndInitialize(byte[] body) throws IOException {
    server =
        ActionServer.start(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), "token", this::action);
    path = "/init";
    int status = statusOf(requestWith(body));
    path = "/run";
    return status;
  }

  /** It connects back to nobody, so a damaged address is never dialled. */
  private Action action(Settings settings) {
    settings.get(Settings.CLIENT_NETWORKS);
    settings.get(Settings.DEPLOYMENT);
    Invocations invocations =
        new Invocations(
            (call, resultTo) ->
                nameNode.accept(
                    reply -> resultTo.accept(new Invocation.Result(reply, Notes.NONE, 0))),
            client -> {});
    return new Action() {
      @Override
      public JsonObject run(JsonObject parameters, Duration timeLeft) throws InterruptedException {
        return invocations.run(parameters, timeLeft);
      }

      @Override
      public void close() {}
    };
  }

  private Socket send(String body) throws IOException {
    Socket socket = connect();
    socket.getOutputStream().write(requestWith(body.getBytes(UTF_8)));
    return socket;
  }

  private static Reply replyOn(Socket socket) throws IOException {
    String response = new String(socket.getInputStream().readAllBytes(), UTF_8);
    assertThat(response).startsWith("HTTP/1.1 200");
    byte[] body = response.substring(response.indexOf("\r\n\r\n")).getBytes(UTF_8);
    return Invocation.Result.ENVELOPE.unwrap(JsonText.parse(body).getAsJsonObject()).reply();
  }

  private static String activationOf(String owner) {
    Call call =
        new Call(
            new RequestId(0, 1, 2),
            new Caller("user", List.of()),
            new Request.SetOwner(FsPath.ROOT, owner, null));
    JsonObject value =
        Invocation.ENVELOPE.wrap(new Invocation(call, new Invocation.Callback("127.0.0.1", 1, "")));
    return "{\"deadline\":\"99999999999999\",\"value\":" + value + "}";
  }
}
