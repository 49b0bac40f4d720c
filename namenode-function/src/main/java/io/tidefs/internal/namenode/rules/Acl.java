package io.tidefs.internal.namenode.rules;

import static io.tidefs.internal.protocol.message.AclRule.ORDER;

import io.tidefs.internal.protocol.message.AclRule;
import io.tidefs.internal.protocol.message.AclRule.Scope;
import io.tidefs.internal.store.row.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A whole access control list as {@code getfacl} shows it, the rules that live in the mode
 * included. Each part is in order: owner, named users, group, named groups, mask, others.
 */
record Acl(List<AclRule> access, List<AclRule> defaults) {
  /** The owner, the group and the others. With no more than these there is no mask. */
  private static final int BASE_RULES = 3;

  static Acl of(Access stored) {
    int mode = stored.mode();
    List<AclRule> access = new ArrayList<>(inScope(stored.acl(), Scope.ACCESS));
    access.add(unnamed(access.isEmpty() ? AclRule.Type.GROUP : AclRule.Type.MASK, mode >> 3));
    access.add(unnamed(AclRule.Type.USER, mode >> 6));
    access.add(unnamed(AclRule.Type.OTHER, mode));
    access.sort(ORDER);
    return new Acl(access, inScope(stored.acl(), Scope.DEFAULT));
  }

  /**
   * What a new child of a directory gets. A default ACL takes the place of the umask.
   *
   * @param plain what it would get without one
   * @param wantedMode the mode before the umask
   */
  static Access inherit(Access parent, Access plain, int wantedMode, boolean isDirectory) {
    List<AclRule> defaults =
        parent.acl().isEmpty() ? List.of() : inScope(parent.acl(), Scope.DEFAULT);
    if (defaults.isEmpty()) {
      return plain;
    }
    List<AclRule> access = defaults.stream().map(rule -> rule.in(Scope.ACCESS)).toList();
    Access full =
        new Acl(access, isDirectory ? defaults : List.of())
            .storeIn(plain.withMode(Permissions.STICKY));
    return full.withMode(full.mode() & wantedMode);
  }

  static List<AclRule> inScope(List<AclRule> rules, Scope scope) {
    return rules.stream().filter(rule -> rule.scope() == scope).toList();
  }

  List<AclRule> rules() {
    return Stream.concat(access.stream(), defaults.stream()).toList();
  }

  /** Only the owner, the group and the others, the group with its own bits and not the mask's. */
  Acl base() {
    return new Acl(
        access.stream()
            .filter(rule -> !rule.isNamed() && rule.type() != AclRule.Type.MASK)
            .toList(),
        List.of());
  }

  /** Replaces the permissions, and keeps the owners and the sticky bit. */
  Access storeIn(Access old) {
    int size = access.size();
    int mode =
        (old.mode() & Permissions.STICKY)
            | access.get(0).bits() << 6
            | access.get(size - 2).bits() << 3
            | access.get(size - 1).bits();
    List<AclRule> beyondMode = size == BASE_RULES ? List.of() : access.subList(1, size - 2);
    return new Access(mode, old.owner(), old.group(), new Acl(beyondMode, defaults).rules());
  }

  private static AclRule unnamed(AclRule.Type type, int bits) {
    return new AclRule(Scope.ACCESS, type, "", bits);
  }
}
