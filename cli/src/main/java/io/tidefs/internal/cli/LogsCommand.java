package io.tidefs.internal.cli;

import io.tidefs.internal.cli.cluster.LocalCluster;
import io.tidefs.internal.cli.cluster.LogPlaces;
import io.tidefs.internal.cli.logs.LogSelection;
import io.tidefs.internal.cli.logs.StoreTail;
import io.tidefs.internal.cli.logs.Tail;
import io.tidefs.internal.cli.service.SettingsFile;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.StoreException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(
    name = "logs",
    description = "Print the logs of services and instances, or the audit log.",
    footer = {"", "With no name, it prints the last 10 lines of every service and instance."})
final class LogsCommand extends Subcommand {
  private static final int OVERVIEW_LINES = 10;
  private static final Duration PAUSE = Duration.ofMillis(250);

  // Logs quote what clients send, which must not get to command the terminal.
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}&&[^\\t]]");

  private final LocalCluster cluster;

  @Parameters(
      paramLabel = "NAME",
      description = "audit, services, instances, a service's name or an instance's id.")
  List<String> names = new ArrayList<>();

  @Option(
      names = {"-f", "--follow"},
      description = "Go on printing new lines, until interrupted.")
  boolean follow;

  @Option(
      names = {"-n", "--lines"},
      paramLabel = "N",
      description = "Begin with the last N lines of each log (default: all).")
  @Nullable Integer lines;

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description = "Read audit or instances from the store that this file names.")
  @Nullable Path settings;

  private boolean storeIsAway;

  LogsCommand(LocalCluster cluster) {
    this.cluster = cluster;
  }

  @Override
  void run(PrintWriter out) throws IOException {
    if (lines != null && lines < 0) {
      throw new ParameterException(spec.commandLine(), "--lines takes a number from 0");
    }
    try (LogSelection logs = select()) {
      Integer last = lines == null && names.isEmpty() ? Integer.valueOf(OVERVIEW_LINES) : lines;
      boolean labelled = !logs.isSingle();
      for (Map.Entry<String, Tail> log : logs.tails().entrySet()) {
        begin(log.getValue(), last, printer(out, labelled, log.getKey()));
      }
      out.flush();
      // The first hides the errors of the second, such as that its reader has gone.
      while (follow && !out.checkError() && !System.out.checkError()) {
        Thread.sleep(PAUSE.toMillis());
        for (Map.Entry<String, Tail> log : logs.tails().entrySet()) {
          goOn(log.getValue(), printer(out, labelled, log.getKey()));
        }
      }
    } catch (StoreException e) {
      throw new IOException("Cannot read the store: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      out.flush();
    }
  }

  private LogSelection select() throws IOException {
    if (settings == null) {
      return LogSelection.ofLocalCluster(
          names.isEmpty() ? List.of(LogSelection.SERVICES, LogSelection.INSTANCES) : names,
          new LogPlaces(cluster.root()),
          this::notice);
    }
    return LogSelection.ofStore(
        names.isEmpty() ? List.of(LogSelection.INSTANCES) : names,
        new Settings(SettingsFile.read(settings)::get),
        this::notice);
  }

  private static void begin(Tail log, @Nullable Integer last, Consumer<String> printer)
      throws IOException {
    if (last == null) {
      log.poll(printer);
      return;
    }
    Deque<String> kept = new ArrayDeque<>();
    log.needOnlyLast(last);
    log.poll(
        line -> {
          kept.add(line);
          if (kept.size() > last) {
            kept.remove();
          }
        });
    kept.forEach(printer);
  }

  private void goOn(Tail log, Consumer<String> printer) throws IOException {
    try {
      log.poll(printer);
      storeIsAway &= !(log instanceof StoreTail);
    } catch (StoreException e) {
      if (!storeIsAway) {
        notice("Waiting for the store: " + e.getMessage());
      }
      storeIsAway = true;
    }
  }

  private static Consumer<String> printer(PrintWriter out, boolean labelled, String label) {
    String prefix = labelled ? "%-12s | ".formatted(label) : "";
    return line ->
        out.append(prefix).append(UNPRINTABLE.matcher(line).replaceAll("?")).append('\n');
  }

  private void notice(String text) {
    spec.commandLine().getErr().println("tidefs: " + text);
  }
}
