package io.tidefs.internal.protocol.http;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * The executor of an HTTP server, which keeps slow and large requests from crowding others out.
 *
 * <p>The JDK's server gives a request a thread from its first byte. When there are no more threads,
 * a new request takes over that of the one which has been arriving for longest. A request that has
 * arrived in full is never displaced.
 */
public final class Intake implements Executor {
  static final int SMALL_BODY_BYTES = 32 * 1024;
  static final int MAX_LARGE_BODIES = 4;

  private static final ThreadLocal<Turn> CURRENT = new ThreadLocal<>();

  private final Executor threads;
  private final Semaphore largeBodies = new Semaphore(MAX_LARGE_BODIES, true);
  private final Set<Turn> arriving = new LinkedHashSet<>();

  /** Takes a pool that rejects a task when all of its threads are busy. */
  public Intake(Executor threads) {
    this.threads = threads;
  }

  /** Bounds a request's time and headers. The JDK reads these before it makes its first server. */
  public static void boundRequests() {
    System.setProperty("sun.net.httpserver.maxReqTime", "10");
    System.setProperty("sun.net.httpserver.maxReqHeaderSize", "16384");
  }

  /**
   * Reads the body of this thread's request. A large one first waits until few others are held.
   *
   * @return null if it is longer than {@code maxBytes}
   */
  public static byte @Nullable [] readBody(InputStream body, int maxBytes) throws IOException {
    return requireNonNull(CURRENT.get(), "Not a thread of an intake").read(body, maxBytes);
  }

  @Override
  public void execute(Runnable request) {
    try {
      threads.execute(() -> serve(request));
    } catch (RejectedExecutionException full) {
      synchronized (arriving) {
        arriving.stream().findFirst().orElseThrow(() -> full).giveWayTo(request);
      }
    }
  }

  private void serve(Runnable first) {
    for (Runnable request = first; request != null; ) {
      Turn turn = new Turn();
      turn.begin();
      try {
        request.run();
      } finally {
        request = turn.end();
      }
    }
  }

  /** One request's use of a thread. */
  private final class Turn {
    private final Thread thread = Thread.currentThread();
    private @Nullable Runnable successor;
    private boolean large;

    void begin() {
      CURRENT.set(this);
      synchronized (arriving) {
        arriving.add(this);
      }
    }

    byte @Nullable [] read(InputStream in, int maxBytes) throws IOException {
      byte[] body = in.readNBytes(SMALL_BODY_BYTES);
      if (body.length == SMALL_BODY_BYTES) {
        waitForRoom();
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        whole.write(body);
        whole.write(in.readNBytes(Math.max(0, maxBytes + 1 - body.length)));
        body = whole.toByteArray();
      }
      if (body.length > maxBytes) {
        return null;
      }
      synchronized (arriving) {
        if (!arriving.remove(this)) {
          throw new InterruptedIOException("The request was displaced");
        }
      }
      return body;
    }

    private void waitForRoom() throws InterruptedIOException {
      try {
        largeBodies.acquire();
        large = true;
      } catch (InterruptedException e) {
        thread.interrupt();
        throw new InterruptedIOException("The request was displaced");
      }
    }

    /** The interrupt closes the connection that the thread is reading. */
    void giveWayTo(Runnable request) {
      arriving.remove(this);
      successor = request;
      thread.interrupt();
    }

    /** Returns the request that displaced this one, if any did. */
    @Nullable Runnable end() {
      CURRENT.remove();
      if (large) {
        largeBodies.release();
      }
      synchronized (arriving) {
        arriving.remove(this);
        if (successor != null) {
          Thread.interrupted();
        }
        return successor;
      }
    }
  }
}
