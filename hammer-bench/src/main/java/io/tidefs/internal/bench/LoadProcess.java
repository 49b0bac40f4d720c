package io.tidefs.internal.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Runs a plan on one system in a JVM of its own, so that no system gets another's JIT profile. */
final class LoadProcess {
  private record Job(Target target, Plan plan) {}

  private LoadProcess() {}

  static List<Result> fork(Target target, Plan plan, Scratch scratch, Consumer<String> progress)
      throws IOException, InterruptedException {
    try (ChildJvm child =
        ChildJvm.start(
            target.name(), LoadProcess.class, new Job(target, plan), scratch, progress)) {
      return List.of(child.awaitAnswer(Result[].class));
    }
  }

  public static void main(String[] args) {
    ParentJvm parent = new ParentJvm();
    try (ShutdownGuard guard = new ShutdownGuard()) {
      try {
        Job job = parent.readJob(Job.class);
        parent.onHangUp(guard::interruptOwner);
        parent.answer(run(job.target(), job.plan(), parent::progress));
      } catch (IOException | InterruptedException | RuntimeException e) {
        parent.fail(e);
      }
    } finally {
      // The client of a file system may have left threads that would keep this JVM alive.
      Runtime.getRuntime().halt(0);
    }
  }

  private static List<Result> run(Target target, Plan plan, Consumer<String> progress)
      throws IOException, InterruptedException {
    try (FileSystem fs = target.connect();
        Workspace workspace = new Workspace(fs, target.path())) {
      progress.accept("working in " + workspace.root());
      CheckedCalls calls = new CheckedCalls(fs);
      calls.mkdirs(workspace.root());
      Tree tree = Tree.standard(new Path(workspace.root(), "warehouse"));
      if (!plan.workloads().isEmpty()) {
        tree.makeDirectories(calls);
      }
      if (plan.workloads().stream().anyMatch(Workload::readsFiles)) {
        tree.writeFiles(calls, progress);
      }
      List<Result> results = new ArrayList<>();
      for (Workload workload : plan.workloads()) {
        Load load = workload.load(calls, tree, plan.threads());
        results.add(
            new ClosedLoop(load, plan.threads(), new Measurement(workload, plan), progress).run());
      }
      return results;
    }
  }
}
