package io.tidefs.internal.bench;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;

/**
 * Runs an experiment on one system in a JVM of its own, so that no system gets another's JIT
 * profile.
 */
final class LoadProcess {
  private record Job(Target target, String kind, JsonElement experiment) {}

  private LoadProcess() {}

  static <R> R fork(
      Target target, Experiment<R> experiment, Scratch scratch, Consumer<String> progress)
      throws IOException, InterruptedException {
    Job job = new Job(target, experiment.getClass().getName(), Message.JSON.toJsonTree(experiment));
    try (ChildJvm child =
        ChildJvm.start(target.name(), LoadProcess.class, job, scratch, progress)) {
      return child.awaitAnswer(experiment.resultType());
    }
  }

  public static void main(String[] args) {
    ParentJvm parent = new ParentJvm();
    try (ShutdownGuard guard = new ShutdownGuard()) {
      try {
        Job job = parent.readJob(Job.class);
        parent.onHangUp(guard::interruptOwner);
        Experiment<?> experiment =
            (Experiment<?>) Message.JSON.fromJson(job.experiment(), Class.forName(job.kind()));
        parent.answer(run(job.target(), experiment, parent::progress));
      } catch (ClassNotFoundException | IOException | InterruptedException | RuntimeException e) {
        parent.fail(e);
      }
    } finally {
      // The client of a file system may have left threads that would keep this JVM alive.
      Runtime.getRuntime().halt(0);
    }
  }

  private static <R> R run(Target target, Experiment<R> experiment, Consumer<String> progress)
      throws IOException, InterruptedException {
    try (FileSystem fs = target.connect();
        Workspace workspace = new Workspace(fs, target.path())) {
      progress.accept("working in " + workspace.root());
      new CheckedCalls(fs).mkdirs(workspace.root());
      return experiment.run(new Experiment.Site(target, fs, workspace.root(), progress));
    }
  }
}
