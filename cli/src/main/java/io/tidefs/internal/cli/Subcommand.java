package io.tidefs.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A subcommand that prints its result, and succeeds unless it throws. */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  abstract void run(PrintWriter out) throws IOException;

  @Override
  public final Integer call() throws IOException {
    run(spec.commandLine().getOut());
    return 0;
  }
}
