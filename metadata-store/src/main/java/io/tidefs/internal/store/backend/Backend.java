package io.tidefs.internal.store.backend;

import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.MetadataStore;

/** A back end that is built apart from the rest, and found as a service in its own jar. */
public interface Backend {
  /** As {@link Stores#open}. */
  MetadataStore open(Settings settings, int connections);
}
