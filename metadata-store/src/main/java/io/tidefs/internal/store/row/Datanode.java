package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/** A DataNode, as of its last heartbeat. */
public record Datanode(DatanodeAddress address, long lastHeartbeat) implements Row {
  public static final Table<Datanode> TABLE =
      Table.of(
          "datanodes",
          Datanode.class,
          "uuid",
          "ip host_name transfer_port http_port https_port ipc_port last_heartbeat",
          in ->
              new Datanode(
                  new DatanodeAddress(
                      in.text(),
                      in.text(),
                      in.text(),
                      in.integer(),
                      in.integer(),
                      in.integer(),
                      in.integer()),
                  in.number()));

  public record Id(String uuid) implements Key<Datanode> {
    @Override
    public Table<Datanode> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(uuid);
    }
  }

  @Override
  public Id key() {
    return new Id(address.uuid());
  }

  @Override
  public List<Object> values() {
    return List.of(
        address.uuid(),
        address.ip(),
        address.hostName(),
        address.transferPort(),
        address.httpPort(),
        address.httpsPort(),
        address.ipcPort(),
        lastHeartbeat);
  }
}
