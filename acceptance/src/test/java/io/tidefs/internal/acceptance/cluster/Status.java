package io.tidefs.internal.acceptance.cluster;

import java.util.List;
import java.util.stream.Stream;

/** What {@code tidefs status --json} prints. */
public record Status(
    List<Instance> instances,
    List<Service> services,
    String gateway,
    String webhdfs,
    String console) {
  public record Instance(String id, int deployment, long pid) {}

  public record Service(String name, long pid) {}

  public List<Instance> instancesOf(int deployment) {
    return instances.stream().filter(instance -> instance.deployment() == deployment).toList();
  }

  /** Those of the listed processes that run. One that has ended, unreaped, has no command. */
  public List<ProcessHandle> processes() {
    return Stream.concat(instances.stream().map(Instance::pid), services.stream().map(Service::pid))
        .distinct()
        .flatMap(pid -> ProcessHandle.of(pid).stream())
        .filter(process -> process.info().command().isPresent())
        .toList();
  }
}
