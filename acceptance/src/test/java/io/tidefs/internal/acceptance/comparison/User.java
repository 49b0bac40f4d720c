package io.tidefs.internal.acceptance.comparison;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.security.UserGroupInformation;

/** Who makes the calls. Alice and Bob share a group, Carol shares none, and Dave has none. */
enum User {
  SUPERUSER("000"),
  ADMIN("000", "supergroup"),
  ALICE("000", "staff", "research"),
  BOB("022", "staff"),
  CAROL("000", "guests"),
  DAVE("000");

  private final String umask;
  private final List<String> groups;

  User(String umask, String... groups) {
    this.umask = umask;
    this.groups = List.of(groups);
  }

  String login() {
    return this == SUPERUSER ? System.getProperty("user.name") : name().toLowerCase(Locale.ROOT);
  }

  String umask() {
    return umask;
  }

  boolean isPrivileged() {
    return this == SUPERUSER || this == ADMIN;
  }

  /** The groups hold throughout this JVM, so the stock NameNode in it sees them too. */
  UserGroupInformation identity() throws IOException {
    return this == SUPERUSER
        ? UserGroupInformation.getLoginUser()
        : UserGroupInformation.createUserForTesting(login(), groups.toArray(String[]::new));
  }
}
