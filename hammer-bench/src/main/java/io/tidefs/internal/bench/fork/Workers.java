package io.tidefs.internal.bench.fork;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The load JVMs of one system, all working in one new directory. No system gets another's JIT
 * profile.
 */
public final class Workers implements AutoCloseable {
  // G1's barriers and threads would take time from a system that shares the machine.
  private static final String COLLECTOR =
      Runtime.getRuntime().availableProcessors() <= 2 ? "-XX:+UseSerialGC" : "-XX:+UseParallelGC";

  private final Scratch scratch;
  private final Consumer<String> progress;
  private final List<ChildJvm> jvms = new ArrayList<>();

  public Workers(Scratch scratch, Consumer<String> progress) {
    this.scratch = scratch;
    this.progress = progress;
  }

  public void start(Target target, int count) throws IOException, InterruptedException {
    while (jvms.size() < count) {
      jvms.add(
          ChildJvm.start(
              target.name(),
              LoadProcess.class,
              List.of(COLLECTOR, "-XX:+ExitOnOutOfMemoryError"),
              scratch,
              progress));
    }
    ask(count, worker -> new Order.Connect(target));
    String directory = askFirst(new Order.MakeDirectory());
    ask(count, worker -> new Order.Enter(directory));
  }

  public int count() {
    return jvms.size();
  }

  public <A> A askFirst(Order<A> order) throws InterruptedException {
    return ask(1, worker -> order).get(0);
  }

  /** Has the first {@code count} workers carry out their orders side by side. */
  public <A> List<A> ask(int count, IntFunction<Order<A>> orders) throws InterruptedException {
    List<Order<A>> given = IntStream.range(0, count).mapToObj(orders).toList();
    for (int worker = 0; worker < count; worker++) {
      jvms.get(worker).ask(LoadProcess.Envelope.of(given.get(worker)));
    }
    List<A> answers = new ArrayList<>();
    for (int worker = 0; worker < count; worker++) {
      answers.add(jvms.get(worker).awaitAnswer(given.get(worker).answerType()));
    }
    return answers;
  }

  /** The first goes last: it removes the directory, which a call of another could bring back. */
  @Override
  public void close() {
    while (!jvms.isEmpty()) {
      jvms.remove(jvms.size() - 1).close();
    }
  }
}
