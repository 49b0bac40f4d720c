package io.tidefs.internal.simulation;

import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What all parts of one run share. */
record World(Scheduler scheduler, Weather weather, Network network) {
  static World of(long seed, Consumer<String> trace) {
    Scheduler scheduler = new Scheduler(trace);
    Weather weather = new Weather(new SplittableRandom(seed));
    return new World(scheduler, weather, new Network(scheduler, weather));
  }

  Machine newMachine(String name) {
    return new Machine(name, scheduler, weather);
  }

  long now() {
    return scheduler.now();
  }

  void trace(Supplier<String> line) {
    scheduler.trace(line);
  }
}
