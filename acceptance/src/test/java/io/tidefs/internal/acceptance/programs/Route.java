package io.tidefs.internal.acceptance.programs;

/** How a program reaches TideFS. */
enum Route {
  /** With the client jar and the cluster's {@code conf} directory on its class path. */
  JAR,
  /** With nothing of TideFS, and the gateway as its NameNode. */
  GATEWAY
}
