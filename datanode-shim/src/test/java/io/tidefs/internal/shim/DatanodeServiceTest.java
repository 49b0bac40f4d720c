package io.tidefs.internal.shim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.settings.Settings;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.MemoryStore;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Bootstrap;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Identity;
import io.tidefs.internal.store.row.Volume;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.BlockListAsLongs;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.security.token.block.ExportedBlockKeys;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants.NodeType;
import org.apache.hadoop.hdfs.server.common.StorageInfo;
import org.apache.hadoop.hdfs.server.datanode.FinalizedReplica;
import org.apache.hadoop.hdfs.server.protocol.BlockCommand;
import org.apache.hadoop.hdfs.server.protocol.BlockReportContext;
import org.apache.hadoop.hdfs.server.protocol.DatanodeCommand;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.HeartbeatResponse;
import org.apache.hadoop.hdfs.server.protocol.RegisterCommand;
import org.apache.hadoop.hdfs.server.protocol.SlowDiskReports;
import org.apache.hadoop.hdfs.server.protocol.SlowPeerReports;
import org.apache.hadoop.hdfs.server.protocol.StorageBlockReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatanodeServiceTest {
  private static final BlockReportContext WHOLE = new BlockReportContext(1, 0, 1, 1);

  private MemoryStore store = new MemoryStore();
  private Identity identity;
  private DatanodeService service;
  private DatanodeRegistration node;

  @BeforeEach
  void start() throws IOException {
    Bootstrap.ensure(store, "root", "supergroup", 1);
    identity = Identity.load(store);
    service = newService();
    node = registration("one", identity.clusterId());
    join();
  }

  @Test
  void aVolumeKeepsItsNumberWhenItIsLostAndFound() throws IOException {
    heartbeat(node, "a", "b");
    List<Volume> first = rows(Volume.TABLE);
    assertThat(first).map(Volume::number).hasSize(2).doesNotHaveDuplicates();
    heartbeat(node, "b");
    assertThat(rows(Volume.TABLE)).map(Volume::writable).containsExactly(false, true);
    heartbeat(node, "a", "b");
    assertThat(rows(Volume.TABLE)).isEqualTo(first);
  }

  @Test
  void aNewDatanodeAtAnOldAddressRetiresTheOldOne() throws IOException {
    heartbeat(node, "a");
    service.registerDatanode(registration("two", identity.clusterId()));
    assertThat(rows(Datanode.TABLE)).map(Datanode::lastHeartbeat).containsExactly(0L);
  }

  @Test
  void deletesOnlyBlocksThatWereGivenOutAndAreNoLongerOwned() throws IOException {
    long first = Counter.advance(store, Counter.BLOCK_IDS, 1500);
    commit(new Change.Insert(new BlockOwner(first, 1, 0)));
    join(LongStream.range(first, first + 1500).toArray());
    List<Long> deleted = new ArrayList<>(heartbeat(node, "a"));
    deleted.addAll(heartbeat(node, "a"));
    assertThat(deleted).isEqualTo(LongStream.range(first + 1, first + 1500).boxed().toList());
    assertThat(heartbeat(node, "a")).isEmpty();
  }

  @Test
  void leavesAnotherFileSystemsBlocksAlone() {
    StorageBlockReport[] report = report(LongStream.of(1));
    assertThatThrownBy(() -> service.blockReport(node, "BP-other", report, WHOLE))
        .hasMessageContaining("BP-other");
    assertThatThrownBy(
            () ->
                service.blockReport(
                    registration("one", "CID-other"), identity.blockPool(), report, WHOLE))
        .hasMessageContaining("CID-other");
    assertThat(rows(DeadReplica.TABLE)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void deletesNothingWhenTheStoreIsReplacedUnderIt(boolean byAnotherFileSystem) throws IOException {
    long block = Counter.advance(store, Counter.BLOCK_IDS, 1);
    store = new MemoryStore();
    if (byAnotherFileSystem) {
      Bootstrap.ensure(store, "root", "supergroup", 1);
      Counter.advance(store, Counter.BLOCK_IDS, 1);
    }
    DeadReplica order = new DeadReplica("one", block, 1001);
    commit(new Change.Put(order));

    List<ThrowingCallable> calls =
        List.of(
            () -> heartbeat(node, "a"),
            () ->
                service.blockReport(
                    node, identity.blockPool(), report(LongStream.of(block)), WHOLE),
            () -> service.registerDatanode(node));
    for (ThrowingCallable call : calls) {
      assertThatThrownBy(call).hasMessageEndingWith("belong to " + identity.clusterId());
    }
    assertThat(rows(DeadReplica.TABLE)).containsExactly(order);
    assertThat(rows(Datanode.TABLE)).isEmpty();
  }

  @Test
  void keepsWhatAnOlderCopyOfTheStoreDoesNotKnowAndNeverReusesItsIds() throws IOException {
    long leasedBeforeTheCopy = Counter.advance(store, Counter.BLOCK_IDS, 10);
    long leasedAfterIt = leasedBeforeTheCopy + 10;
    long onAnotherDatanode = leasedAfterIt + 1_000_000;
    join(leasedBeforeTheCopy, leasedAfterIt);

    long garbage = Counter.advance(store, Counter.BLOCK_IDS, 1);
    assertThat(garbage).isGreaterThan(onAnotherDatanode);
    service = newService();
    join(leasedBeforeTheCopy, leasedAfterIt, onAnotherDatanode, garbage);
    assertThat(heartbeat(node, "a")).containsExactly(garbage);
  }

  @Test
  void deletesNothingBeforeTheLastReportHasShownAnOlderCopyForWhatItIs() throws IOException {
    DatanodeRegistration other = registration("two", identity.clusterId());
    commit(new Change.Put(new Datanode(new DatanodeAddress("two", "ip", "host", 5, 6, 7, 8), 1)));
    long leasedBeforeTheCopy = Counter.advance(store, Counter.BLOCK_IDS, 10);

    join(leasedBeforeTheCopy);
    assertThat(heartbeat(node, "a")).isEmpty();

    service.registerDatanode(other);
    service.blockReport(
        other, identity.blockPool(), report(LongStream.of(leasedBeforeTheCopy + 10)), WHOLE);
    assertThat(heartbeat(node, "a")).isEmpty();
    assertThat(rows(DeadReplica.TABLE)).isEmpty();
  }

  @Test
  void sparesAReplicaThatAFileHasTakenSinceItWasCondemned() throws IOException {
    heartbeat(node, "a");
    long id = Counter.advance(store, Counter.BLOCK_IDS, 1);
    join(id);
    List<Integer> volumes = List.of(rows(Volume.TABLE).get(0).number());
    commit(new Change.Insert(new BlockOwner(id, 1, 0)));
    commit(
        new Change.Insert(
            new io.tidefs.internal.store.row.Block(1, 0, id, 1001, 1, true, volumes)));

    assertThat(heartbeat(node, "a")).isEmpty();
  }

  @Test
  void anAbsurdIdIsKeptAndMovesNoCounter() throws IOException {
    List<Counter> before = rows(Counter.TABLE);
    join(Long.MAX_VALUE, -1);
    assertThat(rows(Counter.TABLE)).isEqualTo(before);
    assertThat(rows(DeadReplica.TABLE)).isEmpty();
  }

  @Test
  void aRestartedShimTrustsADatanodeOnlyAfterItsWholeReport() throws IOException {
    commit(new Change.Put(new DeadReplica("one", 7, 1001)));
    service = newService();
    assertThat(commands(node, "a")).containsExactly(RegisterCommand.REGISTER);

    service.registerDatanode(node);
    assertThat(commands(node, "a")).isEmpty();
    StorageBlockReport[] none = report(LongStream.empty());
    service.blockReport(node, identity.blockPool(), none, new BlockReportContext(2, 0, 1, 1));
    assertThat(rows(Datanode.TABLE)).isEmpty();
    service.blockReport(node, identity.blockPool(), none, new BlockReportContext(2, 1, 1, 1));
    assertThat(rows(Datanode.TABLE)).hasSize(1);
    assertThat(heartbeat(node, "a")).containsExactly(7L);
  }

  @Test
  void asksForANewReportOnceTheStoreIsBack() throws IOException {
    MemoryStore ours = store;
    store = new MemoryStore();
    assertThatThrownBy(() -> heartbeat(node, "a")).hasMessageContaining("no file system");
    store = ours;
    assertThat(commands(node, "a")).containsExactly(RegisterCommand.REGISTER);
  }

  @Test
  void letsOnlyAFewDatanodesReportAtOnce() throws IOException {
    for (int i = 0; i < ReportLeases.MAX_HOLDERS; i++) {
      DatanodeRegistration early = registration("early" + i, identity.clusterId());
      service.registerDatanode(early);
      assertThat(reply(early).getFullBlockReportLeaseId()).isNotZero();
    }
    service.registerDatanode(node);
    assertThat(reply(node).getFullBlockReportLeaseId()).isZero();

    service.blockReport(
        registration("early0", identity.clusterId()),
        identity.blockPool(),
        report(LongStream.empty()),
        WHOLE);
    assertThat(reply(node).getFullBlockReportLeaseId()).isNotZero();
  }

  /** A shim on whichever store the field holds at the time, as with a pool that reconnects. */
  private DatanodeService newService() {
    MetadataStore current =
        new MetadataStore() {
          @Override
          public Transaction begin() {
            return store.begin();
          }

          @Override
          public void close() {
            store.close();
          }
        };
    PinnedStore ours = new PinnedStore(current, identity.clusterId());
    Custody custody =
        Custody.of(ours, identity.blockPool(), new Settings(name -> null), Clock.SYSTEM);
    var recoveries =
        new BlockRecoveries(ours, identity.blockPool(), custody, Clock.SYSTEM, result -> {});
    return new DatanodeService(ours, identity, custody, recoveries, Clock.SYSTEM);
  }

  private void join(long... blocks) throws IOException {
    service.registerDatanode(node);
    service.blockReport(node, identity.blockPool(), report(LongStream.of(blocks)), WHOLE);
  }

  private void commit(Change change) {
    try (Transaction transaction = store.begin()) {
      transaction.commit(List.of(change));
    }
  }

  private static DatanodeRegistration registration(String uuid, String clusterId) {
    return new DatanodeRegistration(
        new DatanodeID("127.0.0.1", "localhost", uuid, 1, 2, 3, 4),
        new StorageInfo(0, 1, clusterId, 0, NodeType.DATA_NODE),
        new ExportedBlockKeys(),
        "3.5.0");
  }

  private static StorageBlockReport[] report(LongStream ids) {
    BlockListAsLongs blocks =
        BlockListAsLongs.encode(
            ids.mapToObj(id -> new FinalizedReplica(new Block(id, 1, 1001), null, null)).toList());
    return new StorageBlockReport[] {new StorageBlockReport(new DatanodeStorage("a"), blocks)};
  }

  /** Returns the blocks that the DataNode is told to delete. */
  private List<Long> heartbeat(DatanodeRegistration from, String... storageIds) throws IOException {
    return commands(from, storageIds).stream()
        .flatMap(command -> Stream.of(((BlockCommand) command).getBlocks()))
        .map(Block::getBlockId)
        .toList();
  }

  private List<DatanodeCommand> commands(DatanodeRegistration from, String... storageIds)
      throws IOException {
    return List.of(reply(from, storageIds).getCommands());
  }

  private HeartbeatResponse reply(DatanodeRegistration from, String... storageIds)
      throws IOException {
    StorageReport[] storages =
        Stream.of(storageIds)
            .map(id -> new StorageReport(new DatanodeStorage(id), false, 9, 2, 7, 2, 0))
            .toArray(StorageReport[]::new);
    return service.sendHeartbeat(
        from,
        storages,
        0,
        0,
        0,
        0,
        0,
        null,
        false,
        SlowPeerReports.EMPTY_REPORT,
        SlowDiskReports.EMPTY_REPORT);
  }

  private <R extends Row> List<R> rows(Table<R> table) {
    try (Transaction transaction = store.begin()) {
      return Range.of(table).readAll(transaction);
    }
  }
}
