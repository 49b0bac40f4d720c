package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.message.AclRule;
import io.tidefs.internal.protocol.wire.Codec;
import java.util.List;

/**
 * Who may do what.
 *
 * @param mode the nine rwx bits and the sticky bit
 * @param acl in order, the rules that the mode cannot hold. If any of them is of the access scope,
 *     the owning group's is among them, and the mode's group bits are the mask.
 */
public record Access(int mode, String owner, String group, List<AclRule> acl) {
  private record StoredAcl(List<AclRule> rules) {}

  private static final Codec<StoredAcl> CODEC = new Codec<>(StoredAcl.class);
  private static final byte[] NO_ACL = {};

  public Access(int mode, String owner, String group) {
    this(mode, owner, group, List.of());
  }

  static Access read(int mode, String owner, String group, byte[] acl) {
    // A few owners and groups recur in every cached row.
    return new Access(
        mode,
        owner.intern(),
        group.intern(),
        acl.length == 0 ? List.of() : CODEC.decode(acl).rules());
  }

  public Access withMode(int newMode) {
    return new Access(newMode, owner, group, acl);
  }

  public Access withOwners(String newOwner, String newGroup) {
    return new Access(mode, newOwner, newGroup, acl);
  }

  byte[] storedAcl() {
    return acl.isEmpty() ? NO_ACL : CODEC.encode(new StoredAcl(acl));
  }
}
