package io.tidefs.internal.cli.service;

import io.tidefs.internal.gateway.Gateway;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;

/**
 * Runs a gateway with Hadoop's settings, and over them those in the file that its argument names.
 */
public final class GatewayMain {
  private GatewayMain() {}

  public static void main(String[] args) {
    ServiceProcess.serve(
        () -> {
          Configuration conf = new Configuration();
          SettingsFile.read(Path.of(args[0])).forEach(conf::set);
          return Gateway.start(conf);
        });
  }
}
