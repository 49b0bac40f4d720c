package io.tidefs.internal.cli.cluster;

import io.tidefs.internal.protocol.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;

/** A cluster's secrets: random ones for embedded parts, and the user's for external ones. */
record Credentials(
    String storeUser,
    String storePassword,
    Path openWhiskAuthFile,
    String openWhiskAuth,
    String peerSecret) {
  static final String STORE_USER = "TIDEFS_STORE_USER";
  static final String STORE_PASSWORD = "TIDEFS_STORE_PASSWORD";
  static final String OPENWHISK_AUTH = "TIDEFS_OPENWHISK_AUTH";
  static final List<String> VARIABLES = List.of(STORE_USER, STORE_PASSWORD, OPENWHISK_AUTH);

  /** Reads the files in the directory, after writing those that are missing or given anew. */
  static Credentials load(Path directory, ClusterOptions options, Map<String, String> environment)
      throws IOException {
    String user = MariaDb.ACCOUNT;
    String password;
    if (options.externalStore().isPresent()) {
      user = given(directory.resolve("store-user"), STORE_USER, environment);
      password = given(directory.resolve("store-password"), STORE_PASSWORD, environment);
    } else {
      password = generated(directory.resolve("embedded-store-password"), Secrets::generate);
    }
    Path authFile;
    String auth;
    if (options.externalOpenWhisk().isPresent()) {
      authFile = directory.resolve("openwhisk-auth");
      auth = given(authFile, OPENWHISK_AUTH, environment);
    } else {
      authFile = directory.resolve("platform-auth");
      auth = generated(authFile, () -> UUID.randomUUID() + ":" + Secrets.generate());
    }
    String peerSecret = generated(directory.resolve("peer-secret"), Secrets::generate);
    return new Credentials(user, password, authFile, auth, peerSecret);
  }

  private static String generated(Path file, Supplier<String> generator) throws IOException {
    if (!Files.exists(file)) {
      PrivateFiles.write(file, generator.get() + "\n");
    }
    return read(file);
  }

  private static String given(Path file, String variable, Map<String, String> environment)
      throws IOException {
    String value = environment.get(variable);
    if (value != null) {
      PrivateFiles.write(file, value + "\n");
    } else if (!Files.exists(file)) {
      throw new ClusterException("Set " + variable + ", or put its value in " + file + ".");
    }
    return read(file);
  }

  private static String read(Path file) throws IOException {
    return Files.readString(file).lines().findFirst().orElse("");
  }

  @Override
  public String toString() {
    return "the cluster's secrets";
  }
}
