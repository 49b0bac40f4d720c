package io.tidefs.internal.store.row;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** All that a deployment's instances have counted, those that have ended included. */
public record DeploymentTotals(int deployment, Counts counts) implements Row {
  public static final Table<DeploymentTotals> TABLE =
      Table.of(
          "deployment_totals",
          DeploymentTotals.class,
          "deployment",
          "counts",
          in -> new DeploymentTotals(in.integer(), Counts.read(in.bytes())));

  public record Id(int deployment) implements Key<DeploymentTotals> {
    @Override
    public Table<DeploymentTotals> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(deployment);
    }
  }

  @Override
  public Id key() {
    return new Id(deployment);
  }

  @Override
  public List<Object> values() {
    return List.of(deployment, counts.stored());
  }
}
