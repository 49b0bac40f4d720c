package io.tidefs.internal.namenode.rules;

import static java.util.Objects.requireNonNull;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.BlockCounts;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Reply.DatanodeReport;
import io.tidefs.internal.protocol.message.Reply.VolumeReport;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.placement.DatanodeMap.Node;
import io.tidefs.internal.store.row.BlockHealth;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.MissingBlock;
import java.util.List;
import java.util.Optional;

/** What administrators ask about DataNodes and blocks. The answers are the shim's last word. */
final class ClusterState {
  private static final int PAGE_BLOCKS = 100;

  private ClusterState() {}

  static Reply.Datanodes datanodes(Context context) {
    BlockHealth health = context.rows().get(BlockHealth.KEY);
    return new Reply.Datanodes(
        context.rows().latestDatanodes().nodes().stream().map(ClusterState::report).toList(),
        health == null ? BlockCounts.NONE : health.counts());
  }

  static Reply.DamagedFiles damagedFiles(Context context, Request.ListDamagedFiles request) {
    context.permissions().requireSuperuser();
    List<MissingBlock> page =
        context
            .rows()
            .scan(
                Range.of(MissingBlock.TABLE)
                    .after(new MissingBlock.Id(request.afterBlock()))
                    .limit(PAGE_BLOCKS));
    return new Reply.DamagedFiles(
        NotAtHand.mapAll(page, missing -> pathOf(context, missing)).stream()
            .flatMap(Optional::stream)
            .filter(path -> List.of(path.lineage()).contains(request.path()))
            .toList(),
        page.isEmpty() ? request.afterBlock() : page.get(page.size() - 1).blockId(),
        page.size() == PAGE_BLOCKS);
  }

  /** The shim has the files that this is about, and watches the counter. */
  static Reply.Done refreshNodes(Context context) {
    context.permissions().requireSuperuser();
    Counter asked = requireNonNull(context.rows().get(new Counter.Id(Counter.NODE_REFRESHES)));
    context.rows().edits().put(new Counter(Counter.NODE_REFRESHES, asked.nextValue() + 1));
    return new Reply.Done();
  }

  private static Optional<FsPath> pathOf(Context context, MissingBlock missing) {
    return Optional.ofNullable(context.rows().get(new BlockOwner.Id(missing.blockId())))
        .map(owner -> context.tree().inode(owner.fileId()))
        .map(Inode::path);
  }

  private static DatanodeReport report(Node node) {
    Datanode row = node.row();
    return new DatanodeReport(
        row.address(),
        row.rack(),
        !row.dead(),
        row.duty(),
        row.lastHeartbeat(),
        row.blocks(),
        node.volumes().stream()
            .map(
                volume ->
                    new VolumeReport(
                        volume.storageId(),
                        volume.storageType(),
                        !volume.writable(),
                        volume.capacity(),
                        volume.used(),
                        volume.remaining()))
            .toList());
  }
}
