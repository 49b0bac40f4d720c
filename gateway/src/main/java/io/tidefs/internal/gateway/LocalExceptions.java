package io.tidefs.internal.gateway;

import static java.lang.Long.parseLong;

import java.lang.reflect.Constructor;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.hdfs.protocol.FSLimitException.MaxDirectoryItemsExceededException;
import org.apache.hadoop.hdfs.protocol.FSLimitException.PathComponentTooLongException;
import org.apache.hadoop.ipc.RemoteException;

/** Both protocols report the class of what was thrown, so a name for the class will not do. */
final class LocalExceptions {
  // Two classes ignore a given message and word their own, from figures that ours contain.
  private static final Pattern LONG_NAME =
      Pattern.compile("(?s)\\D*(\\d{1,9}) bytes\\D*(\\d{1,9}): (.*/)([^/]*)");
  private static final Pattern FULL_DIRECTORY =
      Pattern.compile("(?s)(.*) already has the (\\d{1,9}) children.*");

  private LocalExceptions() {}

  /** It has no stack trace, which would be sent along and says nothing about the cause. */
  static Exception of(RemoteException remote) {
    Exception local;
    try {
      local =
          create(
              Class.forName(remote.getClassName()).asSubclass(Exception.class),
              Objects.requireNonNullElse(remote.getMessage(), ""));
    } catch (ReflectiveOperationException e) {
      local = remote;
    }
    local.setStackTrace(new StackTraceElement[0]);
    return local;
  }

  /** Hadoop's own unwrapping knows only public constructors, and only checked exceptions. */
  private static Exception create(Class<? extends Exception> type, String message)
      throws ReflectiveOperationException {
    if (type == PathComponentTooLongException.class) {
      Matcher found = figures(LONG_NAME, message);
      return new PathComponentTooLongException(
          parseLong(found.group(1)), parseLong(found.group(2)), found.group(3), found.group(4));
    }
    if (type == MaxDirectoryItemsExceededException.class) {
      Matcher found = figures(FULL_DIRECTORY, message);
      long limit = parseLong(found.group(2));
      return new MaxDirectoryItemsExceededException(found.group(1), limit, limit);
    }
    Constructor<? extends Exception> constructor = type.getDeclaredConstructor(String.class);
    constructor.setAccessible(true);
    // Some put words of their own first, which the message may have already.
    String opening = Objects.requireNonNullElse(constructor.newInstance("").getMessage(), "");
    return constructor.newInstance(
        message.startsWith(opening) ? message.substring(opening.length()) : message);
  }

  private static Matcher figures(Pattern pattern, String message) throws InstantiationException {
    Matcher matcher = pattern.matcher(message);
    if (!matcher.matches()) {
      throw new InstantiationException(message);
    }
    return matcher;
  }
}
