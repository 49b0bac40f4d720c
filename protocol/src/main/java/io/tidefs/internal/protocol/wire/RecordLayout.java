package io.tidefs.internal.protocol.wire;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import org.jspecify.annotations.Nullable;

/** A record's components in order, with a presence flag before each one that may be null. */
final class RecordLayout {
  private record Field(Method accessor, boolean nullable, Layout layout) {}

  private final Field[] fields;
  private final Constructor<?> constructor;

  RecordLayout(Class<?> type) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] parameters = new Class<?>[components.length];
    fields = new Field[components.length];
    for (int i = 0; i < components.length; i++) {
      RecordComponent component = components[i];
      Method accessor = component.getAccessor();
      accessor.setAccessible(true);
      boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
      fields[i] = new Field(accessor, nullable, Layout.of(component.getGenericType()));
      parameters[i] = component.getType();
    }
    try {
      constructor = type.getDeclaredConstructor(parameters);
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(type + " has no canonical constructor", e);
    }
    constructor.setAccessible(true);
  }

  void write(WireWriter out, Object record) {
    for (Field field : fields) {
      Object value;
      try {
        value = field.accessor.invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("Cannot read " + field.accessor, e);
      }
      if (field.nullable) {
        out.flag(value != null);
      }
      if (value != null || !field.nullable) {
        field.layout.writer().accept(out, value);
      }
    }
  }

  Object read(WireReader in) {
    Object[] values = new Object[fields.length];
    for (int i = 0; i < fields.length; i++) {
      if (!fields[i].nullable || in.flag()) {
        values[i] = fields[i].layout.reader().apply(in);
      }
    }
    try {
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new WireException("Not a valid " + constructor.getName() + ": " + e.getCause(), e);
    }
  }
}
