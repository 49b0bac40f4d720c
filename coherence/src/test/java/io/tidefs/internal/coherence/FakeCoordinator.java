package io.tidefs.internal.coherence;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** A list of members that a test can edit, and that notes what is done to it. */
final class FakeCoordinator implements Coordinator {
  static final Duration TIMEOUT = Duration.ofSeconds(6);

  final Set<Member> members = new HashSet<>();
  Consumer<String> observer = event -> {};

  @Override
  public Registration register(Member member) {
    observer.accept("register");
    members.add(member);
    return new Registration() {
      @Override
      public boolean renew() {
        observer.accept("renew");
        return members.contains(member);
      }

      @Override
      public Duration timeout() {
        return TIMEOUT;
      }

      @Override
      public void cancel() {
        observer.accept("cancel");
        members.remove(member);
      }
    };
  }

  @Override
  public Set<Member> members() {
    observer.accept("list");
    return Set.copyOf(members);
  }
}
