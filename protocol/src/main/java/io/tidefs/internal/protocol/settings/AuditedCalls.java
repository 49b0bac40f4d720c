package io.tidefs.internal.protocol.settings;

/** Which calls get a line in the audit log. */
public enum AuditedCalls {
  NONE,
  /** Changes, and any call that was denied. */
  CHANGES,
  ALL
}
