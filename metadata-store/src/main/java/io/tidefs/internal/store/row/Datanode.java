package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.message.Duty;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * A DataNode, as of its last heartbeat.
 *
 * @param lastHeartbeat 0 if another node has taken its address
 * @param blocks how many blocks name it as a location
 */
public record Datanode(
    DatanodeAddress address, long lastHeartbeat, boolean dead, Duty duty, String rack, long blocks)
    implements Row {
  public static final String DEFAULT_RACK = "/default-rack";

  public static final Table<Datanode> TABLE =
      Table.of(
          "datanodes",
          Datanode.class,
          "uuid",
          "ip host_name transfer_port http_port https_port ipc_port last_heartbeat"
              + " dead duty rack blocks",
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
                  in.number(),
                  in.flag(),
                  Duty.valueOf(in.text()),
                  in.text(),
                  in.number()));

  /** A live node of which nothing else is known yet. */
  public Datanode(DatanodeAddress address, long lastHeartbeat) {
    this(address, lastHeartbeat, false, Duty.IN_SERVICE, DEFAULT_RACK, 0);
  }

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

  public Datanode deadSince(long heartbeat) {
    return new Datanode(address, heartbeat, true, duty, rack, blocks);
  }

  public Datanode with(Duty newDuty) {
    return new Datanode(address, lastHeartbeat, dead, newDuty, rack, blocks);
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
        lastHeartbeat,
        dead,
        duty.name(),
        rack,
        blocks);
  }
}
