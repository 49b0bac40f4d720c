package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of heap that cached things take, with the maps that hold them. The figures are for a
 * 64-bit JVM with compressed pointers, and a test holds them against a real heap.
 */
final class Footprint {
  private static final int NAME = 40;
  private static final int ENTRY = 152;
  private static final int FILE = 56;
  private static final int DIRECTORY = 360;
  private static final int BLOCK = 176;
  private static final int SET_MEMBER = 40;
  private static final int REPLICA = 8;
  private static final int TEXT = 48;
  private static final int ACL_RULE = 32;

  private Footprint() {}

  static int of(Entry entry) {
    int bytes = ENTRY + NAME + entry.name().length();
    bytes += ACL_RULE * entry.access().acl().size();
    FileAttributes file = entry.file();
    // A directory's contents row has a copy of its name.
    return bytes + (file == null ? DIRECTORY + entry.name().length() : FILE + of(file.holder()));
  }

  static int of(Block block) {
    return BLOCK + REPLICA * (block.volumes().size() + block.corruptVolumes().size());
  }

  static int ofAbsent(Name name) {
    return SET_MEMBER + NAME + name.length();
  }

  private static int of(@Nullable String text) {
    return text == null ? 0 : TEXT + text.length();
  }
}
