package io.tidefs.internal.bench.fork;

import io.tidefs.internal.bench.load.Layout;
import io.tidefs.internal.bench.load.Pace;
import io.tidefs.internal.bench.load.Sample;
import io.tidefs.internal.bench.load.SubtreeTrial;
import io.tidefs.internal.bench.load.Team;
import io.tidefs.internal.bench.load.Workload;
import io.tidefs.internal.bench.report.Subtree;
import java.io.IOException;

/**
 * What a load JVM can be told to do. It goes there as JSON, and so does its answer on the way back.
 */
public interface Order<A> {
  Class<A> answerType();

  A carryOut(Generator generator) throws IOException, InterruptedException;

  /** An order whose answer says only that it is done. */
  interface Task extends Order<Boolean> {
    void run(Generator generator) throws IOException, InterruptedException;

    @Override
    default Class<Boolean> answerType() {
      return Boolean.class;
    }

    @Override
    default Boolean carryOut(Generator generator) throws IOException, InterruptedException {
      run(generator);
      return true;
    }
  }

  /** Opens a client, in place of any other. */
  record Connect(Target target) implements Task {
    @Override
    public void run(Generator generator) throws IOException {
      generator.connect(target);
    }
  }

  /** Makes the directory of the run, which this JVM then removes when it ends. */
  record MakeDirectory() implements Order<String> {
    @Override
    public Class<String> answerType() {
      return String.class;
    }

    @Override
    public String carryOut(Generator generator) {
      return generator.makeDirectory();
    }
  }

  /** Works in the directory that another JVM has made. */
  record Enter(String directory) implements Task {
    @Override
    public void run(Generator generator) {
      generator.enter(directory);
    }
  }

  /** Grows the tree, which has {@code planted} files so far. */
  record Plant(Layout layout, int planted) implements Task {
    @Override
    public void run(Generator generator) throws InterruptedException {
      generator.plant(layout, planted);
    }
  }

  /** Makes ready for a load's first or next round. */
  record Prepare(Workload workload, Layout layout, Team team, Pace pace) implements Task {
    @Override
    public void run(Generator generator) throws InterruptedException {
      generator.prepare(workload, layout, team, pace);
    }
  }

  /** Only releases threads, so all workers start at once. */
  record Start() implements Task {
    @Override
    public void run(Generator generator) {
      generator.round().start();
    }
  }

  /** Waits for the round's next sample. */
  record TakeSample() implements Order<Sample> {
    @Override
    public Class<Sample> answerType() {
      return Sample.class;
    }

    @Override
    public Sample carryOut(Generator generator) throws InterruptedException {
      return generator.round().sample();
    }
  }

  /** Ends the load, and checks what it wrote. */
  record Finish() implements Task {
    @Override
    public void run(Generator generator) throws InterruptedException {
      generator.finish();
    }
  }

  /** Answers with the milliseconds that a new client takes to open and get one answer. */
  record TimeFirstCall() implements Order<Double> {
    @Override
    public Class<Double> answerType() {
      return Double.class;
    }

    @Override
    public Double carryOut(Generator generator) throws IOException {
      return generator.timeFirstCall();
    }
  }

  /** Runs the whole trial. */
  record TimeSubtree(SubtreeTrial trial) implements Order<Subtree> {
    @Override
    public Class<Subtree> answerType() {
      return Subtree.class;
    }

    @Override
    public Subtree carryOut(Generator generator) throws IOException, InterruptedException {
      return generator.run(trial);
    }
  }
}
