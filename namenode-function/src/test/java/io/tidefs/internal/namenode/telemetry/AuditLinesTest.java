package io.tidefs.internal.namenode.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.RequestId;
import io.tidefs.internal.protocol.settings.AuditedCalls;
import io.tidefs.internal.store.SetClock;
import io.tidefs.internal.store.row.Access;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The names and fields themselves are held against stock HDFS's in {@code AuditIT}. */
class AuditLinesTest {
  private static final Caller ANN = new Caller("ann", List.of(), "10.0.0.7", null);
  private static final Request<?> MKDIRS = new Request.Mkdirs(FsPath.parse("/d"), 0755, true);
  private static final Request<?> STAT = new Request.Stat(FsPath.parse("/d"), false);
  private static final Reply DONE = new Reply.Done();
  private static final Reply DENIED = new Reply.Failure(Fault.ACCESS_DENIED, "No");

  @Test
  void hasTheTimeAndHdfsFields() {
    assertThat(line(AuditedCalls.CHANGES, ANN, MKDIRS, DONE, new Access(01777, "ann", "staff")))
        .isEqualTo(
            "1970-01-02 00:00:00,005 INFO FSNamesystem.audit: allowed=true\tugi=ann (auth:SIMPLE)"
                + "\tip=/10.0.0.7\tcmd=mkdirs\tsrc=/d\tdst=null\tperm=ann:staff:rwxrwxrwt\tproto=rpc");
  }

  @Test
  void namesTheProxyUserAndTheProtocol() {
    Caller bob = new Caller("bob", List.of(), null, new Caller.Relayed(true, "hue"));
    assertThat(line(AuditedCalls.CHANGES, bob, MKDIRS, DENIED, new Access(0700, "u", "g")))
        .contains("allowed=false\tugi=bob (auth:PROXY) via hue (auth:SIMPLE)\tip=null\t")
        .endsWith("\tperm=null\tproto=webhdfs");
  }

  @Test
  void noTextCanStartALineOrAField() {
    String text = "a\nallowed=true\tb\r\u001b\u007f\u0085\u2028\\n\"é🌊";
    String escaped =
        "a\\nallowed=true\\tb\\r\\u001B\\u007F\\u0085\\u2028\\\\n\\\"\\u00E9\\uD83C\\uDF0A";
    FsPath path = FsPath.parse("/" + text);
    Caller caller = new Caller(text, List.of(), text, new Caller.Relayed(false, text));

    String line =
        line(
            AuditedCalls.CHANGES,
            caller,
            new Request.StrictRename(path, path, false, false),
            DONE,
            new Access(0, text, text));

    assertThat(line).matches("([ -~]+\t){7}proto=rpc");
    assertThat(line.split(Pattern.quote(escaped), -1)).hasSize(8);
  }

  @Test
  void cutsAnEnormousPath() {
    Request<?> stat = new Request.Stat(FsPath.parse("/" + "x".repeat(400_000)), false);
    assertThat(line(AuditedCalls.CHANGES, ANN, stat, DENIED, null))
        .hasSizeLessThan(AuditLines.MAX_FIELD_CHARS + 200)
        .contains("x...\tdst=null");
  }

  @ParameterizedTest
  @CsvSource({"NONE, false, false, false", "CHANGES, true, true, false", "ALL, true, true, true"})
  void theSettingChoosesTheCalls(
      AuditedCalls audited, boolean change, boolean denial, boolean read) {
    assertThat(line(audited, ANN, MKDIRS, DONE, null) != null).isEqualTo(change);
    assertThat(line(audited, ANN, STAT, DENIED, null) != null).isEqualTo(denial);
    assertThat(line(audited, ANN, STAT, new Reply.Found(null), null) != null).isEqualTo(read);
    assertThat(line(audited, ANN, MKDIRS, new Reply.Failure(Fault.UNAVAILABLE, ""), null)).isNull();
  }

  private static String line(
      AuditedCalls audited, Caller caller, Request<?> request, Reply reply, Access subject) {
    return new AuditLines(audited, new SetClock(new AtomicLong(86_400_005)))
        .of(new Call(new RequestId(0, 0, 0), caller, request), reply, subject);
  }
}
