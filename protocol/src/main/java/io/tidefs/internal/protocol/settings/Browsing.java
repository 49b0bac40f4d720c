package io.tidefs.internal.protocol.settings;

/** Which directories the console's file browser lists. */
public enum Browsing {
  NONE,
  /** Those that a user could list who owns nothing and is in no group. */
  PUBLIC,
  ALL
}
