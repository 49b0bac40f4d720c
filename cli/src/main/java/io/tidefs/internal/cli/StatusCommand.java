package io.tidefs.internal.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import io.tidefs.internal.cli.cluster.ClusterStatus;
import io.tidefs.internal.cli.cluster.LocalCluster;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "status",
    description = "Show the services and NameNode instances that are running.")
final class StatusCommand extends Subcommand {
  private final LocalCluster cluster;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  StatusCommand(LocalCluster cluster) {
    this.cluster = cluster;
  }

  @Override
  void run(PrintWriter out) throws IOException {
    ClusterStatus status = cluster.status();
    if (json) {
      out.println(toJson(status));
    } else if (status.isDown()) {
      out.println("No cluster is running in " + cluster.root());
    } else {
      printTables(status, out);
    }
  }

  private static JsonObject toJson(ClusterStatus status) {
    Gson gson = new Gson();
    JsonObject json = new JsonObject();
    json.add("instances", gson.toJsonTree(status.instances()));
    json.add("services", gson.toJsonTree(status.services()));
    json.addProperty("gateway", status.gateway());
    json.addProperty("webhdfs", status.webHdfs());
    json.addProperty("console", status.console());
    return json;
  }

  private void printTables(ClusterStatus status, PrintWriter out) {
    out.printf("Cluster in %s%n%n%-14s%s%n", cluster.root(), "SERVICE", "PID");
    status.services().forEach(service -> out.printf("%-14s%s%n", service.name(), service.pid()));
    String remedy = status.isWatched() ? "down; the watchdog retries" : "down; `up` starts it";
    status.missing().forEach(name -> out.printf("%-14s%s%n", name, remedy));
    if (status.gateway() != null) {
      out.printf("%nGateway: hdfs://%s and webhdfs://%s%n", status.gateway(), status.webHdfs());
    }
    if (status.console() != null) {
      out.printf("Console: %s%n", status.console());
    }
    cluster.diskShortage().ifPresent(shortage -> out.printf("%n%s%n", shortage));
    if (status.instances().isEmpty()) {
      out.printf("%nNo NameNode instance is running here. A call starts one.%n");
      return;
    }
    out.printf("%n%-14s%-12s%s%n", "INSTANCE", "DEPLOYMENT", "PID");
    for (ClusterStatus.Instance instance : status.instances()) {
      out.printf("%-14s%-12s%s%n", instance.id(), instance.deployment(), instance.pid());
    }
  }
}
