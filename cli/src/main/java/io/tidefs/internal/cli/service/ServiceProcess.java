package io.tidefs.internal.cli.service;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The life of a background process: start, serve until SIGTERM, close. */
final class ServiceProcess {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceProcess.class);

  private ServiceProcess() {}

  static void serve(Callable<AutoCloseable> start) {
    try {
      AutoCloseable service = start.call();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> close(service), "tidefs-stop"));
      new CountDownLatch(1).await();
    } catch (Exception e) {
      LOG.error("Cannot start", e);
      System.exit(1);
    }
  }

  private static void close(AutoCloseable service) {
    try {
      service.close();
      LOG.info("Stopped");
    } catch (Exception e) {
      LOG.error("Cannot stop cleanly", e);
    }
  }
}
