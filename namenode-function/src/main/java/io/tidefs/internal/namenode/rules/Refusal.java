package io.tidefs.internal.namenode.rules;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;

/** The file system says no. As in HDFS, what the operation has done up to here stands. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  // Messages quote paths, and have to fit the row that records them.
  private static final int MAX_MESSAGE_CHARS = 4000;

  private final Fault fault;

  Refusal(Fault fault, String message) {
    super(message, null, false, false);
    this.fault = fault;
  }

  static Refusal notFound(FsPath path) {
    return new Refusal(Fault.NOT_FOUND, "File does not exist: " + path);
  }

  Reply.Failure toReply() {
    String message = requireNonNull(getMessage());
    return new Reply.Failure(
        fault,
        message.length() <= MAX_MESSAGE_CHARS
            ? message
            : message.substring(0, MAX_MESSAGE_CHARS) + "...");
  }
}
