package io.tidefs.internal.store.clusterj;

import static java.util.Objects.requireNonNull;

import com.mysql.clusterj.DynamicObject;
import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;

/**
 * ClusterJ tells tables apart by the class of their rows. Each table gets a hidden copy of this
 * one, which knows the table's name, so that a new table needs no code here.
 */
public final class StoredRow extends DynamicObject {
  @Override
  public String table() {
    try {
      return MethodHandles.classData(
          MethodHandles.lookup(), ConstantDescs.DEFAULT_NAME, String.class);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A new class each time, because ClusterJ never forgets what it has learned of one. */
  static Class<? extends DynamicObject> classFor(String table) {
    try (InputStream code = StoredRow.class.getResourceAsStream("StoredRow.class")) {
      return MethodHandles.lookup()
          .defineHiddenClassWithClassData(requireNonNull(code).readAllBytes(), table, true)
          .lookupClass()
          .asSubclass(DynamicObject.class);
    } catch (IOException | IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
