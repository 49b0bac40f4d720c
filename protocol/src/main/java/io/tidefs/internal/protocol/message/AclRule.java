package io.tidefs.internal.protocol.message;

import java.util.Comparator;

/**
 * One entry of an access control list.
 *
 * @param name empty for the owner, the owning group, the mask and the others
 * @param bits a set of rwx bits
 */
public record AclRule(Scope scope, Type type, String name, int bits) {
  /** The order of a list. Two rules that it takes for equal are about the same people. */
  public static final Comparator<AclRule> ORDER =
      Comparator.comparing(AclRule::scope)
          .thenComparing(AclRule::type)
          .thenComparing(AclRule::name);

  public enum Scope {
    ACCESS,
    /** Decides nothing itself, and is handed down to a directory's new children. */
    DEFAULT
  }

  public enum Type {
    USER,
    GROUP,
    MASK,
    OTHER
  }

  public AclRule {
    // A few names recur in every cached row.
    name = name.intern();
    bits &= 7;
  }

  public boolean isNamed() {
    return !name.isEmpty();
  }

  public AclRule in(Scope newScope) {
    return new AclRule(newScope, type, name, bits);
  }
}
