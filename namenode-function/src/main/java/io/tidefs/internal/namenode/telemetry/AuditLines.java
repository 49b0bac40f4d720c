package io.tidefs.internal.namenode.telemetry;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.settings.AuditedCalls;
import io.tidefs.internal.store.row.Access;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Says which calls are audited, and writes their lines as a NameNode would. */
final class AuditLines {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss,SSS", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final String WITH_SHORT_ESCAPE = "\b\t\n\f\r\"\\";
  private static final String SHORT_ESCAPES = "btnfr\"\\";
  private static final int STICKY = 01000;

  // Four times the longest path that can be created.
  static final int MAX_FIELD_CHARS = 32_768;

  private final AuditedCalls audited;
  private final Clock clock;

  AuditLines(AuditedCalls audited, Clock clock) {
    this.audited = audited;
    this.clock = clock;
  }

  /** The call's line, or null if it gets none. */
  @Nullable String of(Call call, Reply reply, @Nullable Access subject) {
    Request<?> request = call.request();
    boolean denied =
        reply instanceof Reply.Failure failure && failure.fault() == Fault.ACCESS_DENIED;
    boolean wanted =
        audited == AuditedCalls.ALL
            || (audited == AuditedCalls.CHANGES && (denied || request instanceof Request.Mutation));
    if (!wanted || (!denied && cameToNothing(request, reply))) {
      return null;
    }
    AuditCommand command = AuditCommand.of(request, denied);
    if (command == null) {
      return null;
    }
    boolean allowed = !denied && !(request instanceof Request.Delete && isFalse(reply));
    return format(
        call.caller(), allowed, command, allowed && command.showsAccess() ? subject : null);
  }

  /** HDFS logs no failure but a denial, and a delete that says false, as if that were one. */
  private static boolean cameToNothing(Request<?> request, Reply reply) {
    return reply instanceof Reply.Failure
        || (isFalse(reply)
            && (request instanceof Request.Rename || request instanceof Request.SetReplication));
  }

  private static boolean isFalse(Reply reply) {
    return reply instanceof Reply.Flag flag && !flag.value();
  }

  private String format(
      Caller caller, boolean allowed, AuditCommand command, @Nullable Access access) {
    StringBuilder line = new StringBuilder(256);
    TIME.formatTo(Instant.ofEpochMilli(clock.wallMillis()), line);
    line.append(" INFO FSNamesystem.audit: allowed=").append(allowed);
    Caller.Relayed relayed = caller.relayed();
    escape(line.append("\tugi="), caller.user());
    if (relayed != null && relayed.realUser() != null) {
      escape(line.append(" (auth:PROXY) via "), relayed.realUser());
    }
    line.append(" (auth:SIMPLE)");
    escape(line.append(caller.address() == null ? "\tip=" : "\tip=/"), caller.address());
    line.append("\tcmd=").append(command.name());
    escape(line.append("\tsrc="), command.src());
    escape(line.append("\tdst="), command.dst());
    appendAccess(line.append("\tperm="), access);
    return line.append(relayed != null && relayed.webHdfs() ? "\tproto=webhdfs" : "\tproto=rpc")
        .toString();
  }

  private static void appendAccess(StringBuilder line, @Nullable Access access) {
    if (access == null) {
      line.append("null");
      return;
    }
    escape(line, access.owner());
    escape(line.append(':'), access.group());
    line.append(':');
    int mode = access.mode();
    for (int bit = 8; bit >= 0; bit--) {
      line.append((mode >> bit & 1) == 0 ? '-' : "xwr".charAt(bit % 3));
    }
    if ((mode & STICKY) != 0) {
      line.setCharAt(line.length() - 1, (mode & 1) == 0 ? 'T' : 't');
    }
  }

  /**
   * As in a Java string, which is what HDFS does to paths. It leaves users and groups as they are,
   * so there a line break in a name starts a line of the caller's own.
   */
  private static void escape(StringBuilder line, @Nullable String text) {
    if (text == null) {
      line.append("null");
      return;
    }
    for (int i = 0; i < Math.min(text.length(), MAX_FIELD_CHARS); i++) {
      char c = text.charAt(i);
      if (c >= ' ' && c <= '~' && c != '"' && c != '\\') {
        line.append(c);
      } else if (WITH_SHORT_ESCAPE.indexOf(c) >= 0) {
        line.append('\\').append(SHORT_ESCAPES.charAt(WITH_SHORT_ESCAPE.indexOf(c)));
      } else {
        line.append("\\u").append(HEX.toHexDigits(c));
      }
    }
    if (text.length() > MAX_FIELD_CHARS) {
      line.append("...");
    }
  }
}
