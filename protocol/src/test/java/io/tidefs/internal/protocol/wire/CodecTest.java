package io.tidefs.internal.protocol.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Invocation;
import io.tidefs.internal.protocol.message.Notes;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.RequestId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class CodecTest {
  private static final Call CALL =
      new Call(
          new RequestId(3, Long.MIN_VALUE, 7),
          new Caller("zoë", List.of("staff")),
          new Request.SetOwner(FsPath.parse("/a/é"), null, "g"));

  @Test
  void keepsItsLayout() {
    String hex = "06ffffffffffffffffff010e087a6fc3ab020a73746166660000200a2f612fc3a90002026700";
    assertThat(HexFormat.of().formatHex(Call.CODEC.encode(CALL))).isEqualTo(hex);
    assertThat(Call.CODEC.decode(HexFormat.of().parseHex(hex))).isEqualTo(CALL);
  }

  @Test
  void tellsANullListFromAnEmptyOne() {
    for (Reply page : List.of(new Reply.Page(null, false), new Reply.Page(List.of(), false))) {
      assertThat(
              Answer.CODEC
                  .decode(Answer.CODEC.encode(new Answer(1, page, new Notes(1, true, false, 0))))
                  .reply())
          .isEqualTo(page);
    }
  }

  @Test
  void refusesEveryTruncation() {
    byte[] whole = Call.CODEC.encode(CALL);
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> Call.CODEC.decode(cut)).isInstanceOf(WireException.class);
    }
  }

  @Test
  void anEnvelopeNamesAForeignVersion() {
    JsonObject json =
        Invocation.Result.ENVELOPE.wrap(
            new Invocation.Result(new Reply.Done(), new Notes(2, false, false, 0), 0));
    json.addProperty("protocol", 99);
    assertThatThrownBy(() -> Invocation.Result.ENVELOPE.unwrap(json))
        .hasMessageContaining("version 99");
  }
}
