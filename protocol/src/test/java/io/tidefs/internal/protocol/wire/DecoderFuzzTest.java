package io.tidefs.internal.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.link.Hello;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecoderFuzzTest {
  record Place(FsPath path) {}

  record Text(String text) {}

  private static final Codec<Place> PLACES = new Codec<>(Place.class);
  private static final Codec<Text> TEXTS = new Codec<>(Text.class);

  @ParameterizedTest
  @ValueSource(
      classes = {
        Call.class,
        Answer.class,
        Reply.class,
        Hello.class,
        Invocation.class,
        Invocation.Result.class
      })
  void damagedMessagesFailInOnlyOneWay(Class<?> type) {
    Fuzz.checkCodecOf(type);
  }

  @Test
  void damagedEnvelopesFailInOnlyOneWay() {
    Fuzz fuzz = new Fuzz(1);
    List<Throwable> failures = new ArrayList<>();
    for (int i = 0; i < 1_500; i++) {
      byte[] valid =
          Invocation.ENVELOPE.wrap(fuzz.any(Invocation.class)).toString().getBytes(UTF_8);
      if (JsonText.parse(fuzz.damage(valid)) instanceof JsonObject json) {
        Optional.ofNullable(catchThrowable(() -> Invocation.ENVELOPE.unwrap(json)))
            .ifPresent(failures::add);
      }
    }
    assertThat(failures).isNotEmpty().hasOnlyElementsOfType(WireException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "[]", "{}", "true", "1e999999999", "\"\""})
  void anEnvelopesFieldsMayHoldAnything(String value) {
    for (String shape :
        List.of("{'protocol':%s}", "{'protocol':1,'invocation':%s}", "{'refused':%s}")) {
      JsonObject json = parse(shape.replace('\'', '"').formatted(value));
      assertThatThrownBy(() -> Invocation.ENVELOPE.unwrap(json)).isInstanceOf(WireException.class);
    }
  }

  @Test
  void theDeepestPathThatFitsInACallNeedsNoStackAndModestMemory() {
    byte[] bytes = TEXTS.encode(new Text("/a".repeat(Link.MAX_CALL_BYTES / 2)));

    assertThat(Fuzz.allocationOf(() -> PLACES.decode(bytes))).isLessThan(64L * bytes.length);
    assertThat(PLACES.decode(bytes).equals(PLACES.decode(bytes))).isTrue();
    assertThat(PLACES.encode(PLACES.decode(bytes))).isEqualTo(bytes);
  }

  @Test
  void anErrorQuotesLittleOfItsInputAndNoControlCharacter() {
    byte[] bytes = TEXTS.encode(new Text("/:\n\033[2J" + "x".repeat(1 << 20)));

    assertThat(catchThrowable(() -> PLACES.decode(bytes)).getMessage())
        .contains("Invalid path name")
        .hasSizeLessThan(400)
        .doesNotContain("\n", "\033");
  }

  @Test
  void jsonIsBoundedInDepthAndInValues() {
    assertThat(JsonText.parse(nested(JsonText.MAX_DEPTH)).isJsonArray()).isTrue();
    assertThat(JsonText.parse(nested(JsonText.MAX_DEPTH + 1))).isEqualTo(JsonNull.INSTANCE);
    assertThat(JsonText.parse(nested(1_000_000))).isEqualTo(JsonNull.INSTANCE);
    assertThat(JsonText.parse(objects(JsonText.MAX_VALUES)).isJsonArray()).isTrue();
    assertThat(JsonText.parse(objects(JsonText.MAX_VALUES + 1))).isEqualTo(JsonNull.INSTANCE);

    byte[] many = objects(1_000_000);
    assertThat(Fuzz.allocationOf(() -> JsonText.parse(many))).isLessThan(3L * many.length);
  }

  private static JsonObject parse(String text) {
    return JsonText.parse(text.getBytes(UTF_8)).getAsJsonObject();
  }

  private static byte[] nested(int depth) {
    return ("[".repeat(depth) + "]".repeat(depth)).getBytes(UTF_8);
  }

  private static byte[] objects(int count) {
    return ("[" + "{},".repeat(count - 1) + "{}]").getBytes(UTF_8);
  }
}
