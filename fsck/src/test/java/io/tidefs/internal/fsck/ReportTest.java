package io.tidefs.internal.fsck;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final String HOSTILE = "/a\nThe file system is sound.\033[2J\u009b\u202e\\\"é";

  private final StringWriter text = new StringWriter();
  private final PrintWriter out = new PrintWriter(text);

  @Test
  void aNameCannotFakeALineOrSteerTheTerminal() {
    new TextReport(out).add(new Finding(Problem.CYCLE, HOSTILE, "why", "how"));
    assertThat(text.toString().lines())
        .containsExactly(
            "cycle /a\\u000aThe file system is sound.\\u001b[2J\\u009b\\u202e\\\\\"é: why. Repaired: how");
  }

  @Test
  void theJsonStaysOneObjectWhenTheCheckFailsHalfway() {
    Report report = new JsonReport(out);
    report.add(new Finding(Problem.CYCLE, HOSTILE, "why", null));
    report.add(new Finding(Problem.UNCHECKED, null, "why", null));
    report.fail("no \"store\"");
    JsonObject json = JsonParser.parseString(text.toString()).getAsJsonObject();
    assertThat(json.getAsJsonArray("findings")).hasSize(2);
    assertThat(json.getAsJsonArray("findings").get(0).getAsJsonObject().get("path").getAsString())
        .isEqualTo(HOSTILE);
    assertThat(json.get("sound").getAsBoolean()).isFalse();
    assertThat(json.get("error").getAsString()).isEqualTo("no \"store\"");
    assertThat(text.toString()).doesNotContain("\033", "\u009b", "\u202e");
  }
}
