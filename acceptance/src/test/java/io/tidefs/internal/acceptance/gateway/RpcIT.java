package io.tidefs.internal.acceptance.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tidefs.internal.acceptance.cluster.Clients;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.Eventually;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import io.tidefs.internal.acceptance.cluster.Status;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.EnumSet;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.CryptoProtocolVersion;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.NameNodeProxiesClient;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider;
import org.apache.hadoop.io.EnumSetWritable;
import org.apache.hadoop.ipc.Client;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.UserGroupInformation;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Clients that know nothing of TideFS but the gateway's address. */
@ExtendWith(SharedCluster.class)
class RpcIT {
  private static final Path TOP = new Path("/rpc");

  private static Status status;
  private static DistributedFileSystem direct;

  @BeforeAll
  static void connect(Cluster cluster) throws IOException {
    status = cluster.status();
    direct = cluster.connect();
    direct.mkdirs(TOP);
    direct.setPermission(TOP, new FsPermission((short) 01777));
  }

  @AfterAll
  static void disconnect() throws IOException {
    direct.delete(TOP, true);
    direct.close();
  }

  @Test
  void eachClientIsItsOwnUser() throws Exception {
    Path file = new Path(TOP, "ann's");
    try (FileSystem ann = connectAs("ann");
        FileSystem bob = connectAs("bob")) {
      ContractTestUtils.createFile(ann, file, false, new byte[] {1, 2, 3});

      assertThat(direct.getFileStatus(file).getOwner()).isEqualTo("ann");
      ContractTestUtils.verifyFileContents(bob, file, new byte[] {1, 2, 3});
      assertThatThrownBy(() -> bob.delete(file, false)).isInstanceOf(AccessControlException.class);
    }
  }

  @Test
  void aRetryGetsItsFirstReplyFromARestartedGateway() throws Exception {
    InetSocketAddress address = NetUtils.createSocketAddr(status.gateway());
    int create = Client.nextCallId();
    int rename = Client.nextCallId();
    long fileId = create(attempt(address, create, 0));
    assertThat(attempt(address, rename, 0).rename("/rpc/made", "/rpc/moved")).isTrue();

    ProcessHandle gateway =
        status.services().stream()
            .filter(service -> service.name().equals("gateway"))
            .flatMap(service -> ProcessHandle.of(service.pid()).stream())
            .findAny()
            .orElseThrow();
    gateway.destroyForcibly();
    Eventually.holds(() -> assertThat(gateway.info().command()).isEmpty());
    // A dying process still accepts connections, so only an answer shows that the next is up.
    String page = "http://" + status.webhdfs() + "/";
    Eventually.holds(
        () ->
            assertThatCode(
                    () -> {
                      Response.to("GET", page, "");
                      attempt(address, Client.nextCallId(), 0).msync();
                    })
                .doesNotThrowAnyException());

    assertThat(attempt(address, rename, 1).rename("/rpc/made", "/rpc/moved")).isTrue();
    assertThat(create(attempt(address, create, 1))).isEqualTo(fileId);
    assertThat(direct.exists(new Path("/rpc/made"))).isFalse();
    assertThat(attempt(address, Client.nextCallId(), 0).rename("/rpc/made", "/rpc/moved"))
        .isFalse();
  }

  @Test
  void aRetryAfterSafeModeTakesEffectOnce() throws IOException {
    InetSocketAddress address = NetUtils.createSocketAddr(status.gateway());
    Path directory = new Path(TOP, "waited");
    direct.mkdirs(directory);
    direct.setOwner(directory, "ann", null);
    int id = Client.nextCallId();
    IntFunction<ThrowingCallable> delete =
        retries ->
            () -> assertThat(attempt(address, id, retries).delete("/rpc/waited", false)).isTrue();

    direct.setSafeMode(SafeModeAction.ENTER);
    try {
      assertThatThrownBy(delete.apply(0)).hasMessageContaining("safe mode");
      assertThatThrownBy(delete.apply(1)).hasMessageContaining("safe mode");
    } finally {
      direct.setSafeMode(SafeModeAction.LEAVE);
    }

    // An attempt that was refused stays refused, however late a copy of it arrives.
    assertThatThrownBy(delete.apply(1)).hasMessageContaining("safe mode");
    assertThatCode(delete.apply(2)).doesNotThrowAnyException();
    assertThat(direct.exists(directory)).isFalse();
    direct.mkdirs(directory);
    assertThatCode(delete.apply(3)).doesNotThrowAnyException();
    assertThat(direct.exists(directory)).isTrue();
  }

  @Test
  void aFailoverClientThatLosesEveryFirstReplyNoticesNothing() throws IOException {
    Configuration conf = new Configuration();
    FileSystem.setDefaultUri(conf, "hdfs://pair");
    conf.set("dfs.nameservices", "pair");
    conf.set("dfs.ha.namenodes.pair", "a,b");
    conf.set("dfs.namenode.rpc-address.pair.a", status.gateway());
    conf.set("dfs.namenode.rpc-address.pair.b", status.gateway());
    conf.set(
        "dfs.client.failover.proxy.provider.pair", ConfiguredFailoverProxyProvider.class.getName());
    conf.setInt(HdfsClientConfigKeys.DFS_CLIENT_TEST_DROP_NAMENODE_RESPONSE_NUM_KEY, 1);
    conf.setInt(HdfsClientConfigKeys.Failover.SLEEPTIME_BASE_KEY, 1);
    Path file = new Path(TOP, "lossy");
    Path moved = new Path(TOP, "lossy.moved");

    try (FileSystem fs = Clients.connect(conf)) {
      ContractTestUtils.createFile(fs, file, false, new byte[] {7});
      assertThat(fs.rename(file, moved)).isTrue();
      ContractTestUtils.verifyFileContents(fs, moved, new byte[] {7});
      assertThat(fs.delete(moved, false)).isTrue();
    }
  }

  private static long create(ClientProtocol nameNode) throws IOException {
    return nameNode
        .create(
            "/rpc/made",
            FsPermission.getFileDefault(),
            "writer",
            new EnumSetWritable<>(EnumSet.of(CreateFlag.CREATE)),
            true,
            (short) 1,
            1 << 20,
            CryptoProtocolVersion.supported(),
            null,
            null)
        .getFileId();
  }

  /** A proxy whose next call has this id. */
  private static ClientProtocol attempt(InetSocketAddress address, int callId, int retries)
      throws IOException {
    ClientProtocol proxy =
        NameNodeProxiesClient.createNonHAProxyWithClientProtocol(
            address,
            new Configuration(),
            UserGroupInformation.createRemoteUser("ann"),
            false,
            null);
    Client.setCallIdAndRetryCount(callId, retries, null);
    return proxy;
  }

  private static FileSystem connectAs(String user) throws Exception {
    Configuration conf = new Configuration();
    FileSystem.setDefaultUri(conf, "hdfs://" + status.gateway());
    return Clients.connectAs(UserGroupInformation.createRemoteUser(user), conf);
  }
}
