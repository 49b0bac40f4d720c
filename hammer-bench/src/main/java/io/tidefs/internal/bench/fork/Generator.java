package io.tidefs.internal.bench.fork;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.bench.load.CheckedCalls;
import io.tidefs.internal.bench.load.Layout;
import io.tidefs.internal.bench.load.Load;
import io.tidefs.internal.bench.load.Pace;
import io.tidefs.internal.bench.load.Round;
import io.tidefs.internal.bench.load.SubtreeTrial;
import io.tidefs.internal.bench.load.Team;
import io.tidefs.internal.bench.load.Tree;
import io.tidefs.internal.bench.load.Workload;
import io.tidefs.internal.bench.load.Workspace;
import io.tidefs.internal.bench.report.Subtree;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What a load JVM holds between orders: its client, and the load under way. */
public final class Generator implements AutoCloseable {
  private final Consumer<String> progress;
  private @Nullable Target target;
  private @Nullable FileSystem fs;
  private @Nullable Path directory;
  private boolean ownsDirectory;
  private @Nullable Load load;
  private @Nullable Round round;

  Generator(Consumer<String> progress) {
    this.progress = progress;
  }

  /** Replaces the client. The old one goes first, or the two might share their connections. */
  void connect(Target to) throws IOException {
    if (fs != null) {
      fs.close();
    }
    fs = to.connect();
    target = to;
  }

  String makeDirectory() {
    Path root = Workspace.pickUnder(requireNonNull(fs), requireNonNull(target).path());
    directory = root;
    ownsDirectory = true;
    progress.accept("working in " + root);
    calls().mkdirs(root);
    return root.toString();
  }

  void enter(String name) {
    directory = new Path(name);
  }

  void plant(Layout layout, int planted) throws InterruptedException {
    tree(layout).grow(calls(), planted, progress);
  }

  void prepare(Workload workload, Layout layout, Team team, Pace pace) throws InterruptedException {
    if (load == null) {
      load = workload.load(calls(), tree(layout), team);
    }
    load.prepare();
    round = new Round(load, team, pace);
  }

  Round round() {
    return requireNonNull(round);
  }

  void finish() throws InterruptedException {
    round().stop();
    requireNonNull(load).finish();
    load = null;
  }

  double timeFirstCall() throws IOException {
    requireNonNull(fs).close();
    long start = System.nanoTime();
    fs = requireNonNull(target).connect();
    calls().statDirectory(requireNonNull(directory));
    return (System.nanoTime() - start) / 1e6;
  }

  Subtree run(SubtreeTrial trial) throws IOException, InterruptedException {
    Target system = requireNonNull(target);
    try (FileSystem owner = system.connectAs(SubtreeTrial.OWNER)) {
      return trial.run(
          system.name(), new CheckedCalls(owner), calls(), requireNonNull(directory), progress);
    }
  }

  @Override
  public void close() throws IOException {
    if (round != null) {
      round.close();
    }
    try (FileSystem client = fs) {
      if (ownsDirectory) {
        Workspace.remove(requireNonNull(client), requireNonNull(directory));
      }
    }
  }

  private CheckedCalls calls() {
    return new CheckedCalls(requireNonNull(fs));
  }

  private Tree tree(Layout layout) {
    return new Tree(new Path(requireNonNull(directory), "warehouse"), layout);
  }
}
