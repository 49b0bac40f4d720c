package io.tidefs.internal.simulation;

import java.util.List;
import java.util.stream.Stream;

/**
 * Strikes. It does so just as an instance has sent something, because the moments that matter lie
 * between the steps of a protocol, and a strike at a random time would nearly always miss them.
 */
final class Nemesis {
  /** What can happen. */
  enum Strike {
    KILL,
    STOP,
    FREEZE,
    /** The instance hears only from clients. */
    ISOLATE,
    /** One direction between the instance and one other machine. */
    CUT,
    FREEZE_ANOTHER,
    RESTART_STORE;

    static final List<Strike> ON_INSTANCES = List.of(KILL, STOP, FREEZE);
  }

  private final World world;
  private final Backend backend;
  private final Platform platform;
  private final List<Client> clients;
  private long overAt;
  private int left;

  Nemesis(World world, Backend backend, Platform platform, List<Client> clients) {
    this.world = world;
    this.backend = backend;
    this.platform = platform;
    this.clients = clients;
  }

  /** Strikes up to so many times, and lets no strike last beyond {@code longest}. */
  void begin(int strikes, List<Strike> kinds, long longest) {
    Weather weather = world.weather();
    // A lone strike has to come. Several should be spread over the run.
    double chance = strikes == 1 ? 0.04 : weather.oneOf(0.005, 0.02);
    left = strikes;
    world
        .network()
        .observe(
            sender -> {
              if (left > 0 && weather.chance(chance)) {
                platform.instances().stream()
                    .filter(instance -> instance.machine() == sender)
                    .forEach(
                        victim ->
                            strike(
                                weather.oneOf(kinds),
                                victim,
                                weather.between(longest / 30, longest)));
              }
            });
  }

  /** Strikes no more, and returns how long the last strike will still last. */
  long relent() {
    left = 0;
    return Math.max(0, overAt - world.now());
  }

  private void strike(Strike kind, Instance instance, long nanos) {
    Machine victim = instance.machine();
    Machine other = world.weather().oneOf(othersThan(victim));
    left--;
    overAt = Math.max(overAt, world.now() + nanos);
    world.trace(
        () ->
            "STRIKE "
                + kind
                + " on "
                + victim
                + " ("
                + other
                + ") for "
                + nanos / Weather.MILLI
                + " ms");
    switch (kind) {
      case KILL -> victim.kill();
      case STOP -> instance.stop();
      case FREEZE -> victim.freeze(nanos);
      case ISOLATE -> isolate(victim, nanos);
      case CUT -> {
        boolean outbound = world.weather().chance(0.5);
        world.network().cut(outbound ? victim : other, outbound ? other : victim, nanos);
      }
      case FREEZE_ANOTHER -> other.freeze(nanos);
      case RESTART_STORE -> backend.store().restart(nanos / 4);
    }
  }

  private void isolate(Machine victim, long nanos) {
    world.network().cut(victim, backend.coordinator().machine(), nanos);
    platform.instances().forEach(peer -> world.network().cut(peer.machine(), victim, nanos));
  }

  private List<Machine> othersThan(Machine victim) {
    return Stream.of(
            Stream.of(
                backend.store().machine(), backend.coordinator().machine(), platform.machine()),
            clients.stream().map(Client::machine),
            platform.instances().stream().map(Instance::machine).filter(peer -> peer != victim))
        .flatMap(machines -> machines)
        .toList();
  }
}
