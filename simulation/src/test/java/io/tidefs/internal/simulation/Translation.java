package io.tidefs.internal.simulation;

import io.tidefs.internal.bench.history.Kind;
import io.tidefs.internal.bench.history.Operation;
import io.tidefs.internal.bench.history.Outcome;
import io.tidefs.internal.bench.history.Outcome.Plain;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.Status;

/** Between the model's words and those of the protocol. */
final class Translation {
  static final String HOLDER = "writer";

  private Translation() {}

  static Request<?> requestOf(Operation operation) {
    FsPath path = FsPath.parse(operation.path());
    if (operation instanceof Operation.Mkdirs mkdirs) {
      return new Request.Mkdirs(path, mkdirs.mode(), true);
    } else if (operation instanceof Operation.Create create) {
      return new Request.Create(
          path,
          create.mode(),
          HOLDER,
          true,
          create.overwrite(),
          create.createParents(),
          1,
          1024,
          0);
    } else if (operation instanceof Operation.Rename rename) {
      return new Request.Rename(path, FsPath.parse(rename.target()));
    } else if (operation instanceof Operation.Delete delete) {
      return new Request.Delete(path, delete.recursive());
    } else if (operation instanceof Operation.SetMode set) {
      return new Request.SetPermission(path, set.mode());
    } else if (operation instanceof Operation.Stat) {
      return new Request.Stat(path, true);
    }
    return operation instanceof Operation.ListStatus
        ? new Request.Listing(path, Name.EMPTY, true)
        : new Request.Summarize(path);
  }

  static Outcome outcomeOf(Operation operation, Reply reply) {
    if (reply instanceof Reply.Failure failure) {
      return outcomeOf(failure);
    } else if (reply instanceof Reply.Flag flag) {
      return flag.value() ? Plain.DONE : Plain.FALSE;
    } else if (!(operation instanceof Operation.Read)) {
      return Plain.DONE;
    } else if (reply instanceof Reply.Summary summary) {
      return new Outcome.Summary(summary.files(), summary.directories());
    } else if (reply instanceof Reply.Page page) {
      return page.entries() == null
          ? Plain.NOT_FOUND
          : new Outcome.Listing(page.entries().stream().map(Translation::entryOf).toList());
    }
    Status status = ((Reply.Found) reply).status();
    return status == null
        ? Plain.NOT_FOUND
        : new Outcome.Status(kindOf(status), status.mode(), status.children());
  }

  /** Throws if the reply is a failure that no call should end in. */
  static boolean isInDoubt(Reply reply) {
    return reply instanceof Reply.Failure failure && outcomeOf(failure) == Plain.UNKNOWN;
  }

  private static Outcome outcomeOf(Reply.Failure failure) {
    return switch (failure.fault()) {
      case UNAVAILABLE, TOO_LATE -> Plain.UNKNOWN;
      case NOT_FOUND -> Plain.NOT_FOUND;
      case ALREADY_EXISTS,
          BEING_WRITTEN,
          ACCESS_DENIED,
          PARENT_NOT_DIRECTORY,
          DIRECTORY_NOT_EMPTY,
          NOT_A_DIRECTORY ->
          Plain.REFUSED;
      default -> throw new AssertionError("No call should end in " + failure);
    };
  }

  private static Outcome.Entry entryOf(Status status) {
    return new Outcome.Entry(status.name().toString(), kindOf(status), status.mode());
  }

  private static Kind kindOf(Status status) {
    return status.directory() ? Kind.DIRECTORY : Kind.FILE;
  }
}
