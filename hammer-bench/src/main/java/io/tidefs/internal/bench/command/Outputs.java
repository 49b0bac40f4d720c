package io.tidefs.internal.bench.command;

import io.tidefs.internal.bench.Flags;
import io.tidefs.internal.bench.report.Page;
import io.tidefs.internal.bench.report.Results;
import io.tidefs.internal.bench.report.ResultsFile;
import io.tidefs.internal.bench.report.Tables;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say where results go, beside the tables on standard output. */
final class Outputs {
  @Option(names = "--json", paramLabel = "FILE", description = "Also write the results as JSON.")
  private @Nullable Path json;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write them as one web page.")
  private @Nullable Path html;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  /** Checks these flags, and returns the means to check others. */
  Flags check() {
    Flags flags = new Flags(spec);
    flags.requireWritable("--json", json);
    flags.requireWritable("--html", html);
    return flags;
  }

  void publish(Results results) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    out.print(Tables.text(results));
    out.flush();
    if (json != null) {
      ResultsFile.write(json, results);
    }
    if (html != null) {
      Files.writeString(html, Page.of(results));
    }
  }

  void tell(String line) {
    PrintWriter err = spec.commandLine().getErr();
    err.println(line);
    err.flush();
  }
}
