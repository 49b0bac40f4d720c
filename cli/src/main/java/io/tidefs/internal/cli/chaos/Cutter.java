package io.tidefs.internal.cli.chaos;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.util.Optional;

/**
 * Ends a connection under the process that holds it, by shutting down a copy of its descriptor.
 * Unlike a packet filter or {@code ss --kill}, this can touch no other socket and needs no root.
 */
final class Cutter {
  static final long THIS_PROCESS = ProcessHandle.current().pid();

  // The same on x86-64 and ARM64. Older C libraries have no functions for them.
  private static final long PIDFD_OPEN = 434;
  private static final long PIDFD_GETFD = 438;

  private static final int SHUT_RDWR = 2;

  /** The C library. */
  public interface C extends Library {
    long syscall(long number, Object... arguments) throws LastErrorException;

    int dup(int descriptor) throws LastErrorException;

    int shutdown(int descriptor, int how) throws LastErrorException;

    int close(int descriptor);
  }

  private final C library = Native.load(Platform.C_LIBRARY_NAME, C.class);

  /** Why the sockets of that process cannot be cut, if they cannot. */
  static Optional<String> obstacle(long pid) {
    try {
      Cutter cutter = new Cutter();
      cutter.library.close(cutter.copy(pid, 0));
      return Optional.empty();
    } catch (LinkageError e) {
      return Optional.of("native calls do not work here: " + e.getMessage());
    } catch (LastErrorException e) {
      return Optional.of(
          "it takes Linux 5.6 and the right to trace the process, and pidfd_getfd said: "
              + e.getMessage());
    }
  }

  /** Returns false if the socket had been closed already. */
  boolean cut(Sockets.End end) {
    try {
      int copy = copy(end.pid(), end.descriptor());
      try {
        // The descriptor's number may have been given to something else since it was listed.
        return Sockets.inodeOf(THIS_PROCESS, copy).equals(Optional.of(end.inode()))
            && library.shutdown(copy, SHUT_RDWR) == 0;
      } finally {
        library.close(copy);
      }
    } catch (LastErrorException closed) {
      return false;
    }
  }

  private int copy(long pid, int descriptor) {
    if (pid == THIS_PROCESS) {
      return library.dup(descriptor);
    }
    long process = library.syscall(PIDFD_OPEN, pid, 0L);
    try {
      return (int) library.syscall(PIDFD_GETFD, process, (long) descriptor, 0L);
    } finally {
      library.close((int) process);
    }
  }
}
