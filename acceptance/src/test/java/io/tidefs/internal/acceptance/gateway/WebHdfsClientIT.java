package io.tidefs.internal.acceptance.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.contract.ContractTestUtils;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.hdfs.web.WebHdfsFileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The operations that the contract suites leave out, checked against a client with the jar. */
@ExtendWith(SharedCluster.class)
class WebHdfsClientIT {
  private static final Path TOP = new Path("/web-client");

  private static FileSystem direct;
  private static WebHdfsFileSystem web;

  @BeforeAll
  static void connect(Cluster cluster) throws IOException {
    direct = cluster.connect();
    URI uri = URI.create("webhdfs://" + cluster.status().webhdfs());
    Configuration conf = new Configuration();
    // Or the client takes the lack of a token for an error, with HDFS too.
    conf.setBoolean("ipc.client.fallback-to-simple-auth-allowed", true);
    web = (WebHdfsFileSystem) FileSystem.newInstance(uri, conf);
  }

  @AfterAll
  static void disconnect() throws IOException {
    direct.delete(TOP, true);
    direct.close();
    web.close();
  }

  @Test
  void describesAFile() throws IOException {
    Path file = file("described");

    web.access(file, FsAction.READ_WRITE);
    assertThat(web.setReplication(file, (short) 1)).isTrue();

    assertThat(direct.getFileStatus(file).getReplication()).isEqualTo((short) 1);
    assertThat(web.getFileChecksum(file)).isEqualTo(direct.getFileChecksum(file));
    assertThat(web.getFileBlockLocations(file, 0, 3)[0].getLength()).isEqualTo(3);
    assertThat(web.getStatus(file).getCapacity()).isEqualTo(direct.getStatus().getCapacity());
  }

  @Test
  void findsTheTrash() throws IOException {
    String trash = direct.getTrashRoot(TOP).toUri().getPath();
    direct.mkdirs(new Path(trash));

    assertThat(web.getTrashRoot(TOP).toUri().getPath()).isEqualTo(trash);
    for (boolean allUsers : List.of(false, true)) {
      assertThat(web.getTrashRoots(allUsers))
          .extracting(FileStatus::getPath)
          .contains(new Path(trash));
    }
    direct.delete(new Path(trash), true);
  }

  @Test
  void appendsJoinsAndTruncates() throws IOException {
    Path file = file("joined");

    try (var out = web.append(file)) {
      out.write(4);
    }
    web.concat(file, new Path[] {file("part")});
    ContractTestUtils.verifyFileContents(direct, file, new byte[] {1, 2, 3, 4, 1, 2, 3});

    assertThat(web.truncate(file, 4)).isTrue();
    assertThat(direct.getFileStatus(file).getLen()).isEqualTo(4);
  }

  @Test
  void changesAcls() throws IOException {
    Path directory = directory("acls");

    web.setAcl(directory, acl("user::rwx,user:ann:r-x,group::r-x,other::---,default:user:ann:r--"));
    web.modifyAclEntries(directory, acl("user:bob:rwx"));
    web.removeAclEntries(directory, AclEntry.parseAclSpec("user:ann", false));
    web.removeDefaultAcl(directory);
    assertThat(web.getAclStatus(directory).getEntries()).isEqualTo(acl("user:bob:rwx,group::r-x"));

    web.removeAcl(directory);
    assertThat(direct.getAclStatus(directory).getEntries()).isEmpty();
  }

  @Test
  void changesAttributes() throws IOException {
    Path directory = directory("attributes");
    byte[] value = {0, -1, '+', '&'};

    web.setXAttr(directory, "user.a b", value);
    web.setXAttr(directory, "user.gone", value);
    web.removeXAttr(directory, "user.gone");

    assertThat(direct.getXAttr(directory, "user.a b")).isEqualTo(value);
    assertThat(web.getXAttr(directory, "user.a b")).isEqualTo(value);
    assertThat(web.getXAttrs(directory)).containsOnlyKeys("user.a b");
    assertThat(web.listXAttrs(directory)).containsExactly("user.a b");
  }

  @Test
  void changesAStoragePolicy() throws IOException {
    Path directory = directory("policy");

    web.setStoragePolicy(directory, "COLD");
    assertThat(web.getStoragePolicy(directory).getName()).isEqualTo("COLD");
    web.unsetStoragePolicy(directory);

    assertThat(direct.getStoragePolicy(directory).getName()).isEqualTo("HOT");
    assertThat(web.getAllStoragePolicies()).hasSameSizeAs(direct.getAllStoragePolicies());
  }

  @Test
  void findsNoSnapshotsCodesOrTokens() throws IOException {
    assertThat(web.getSnapshottableDirectoryList()).isNull();
    assertThat(web.getAllErasureCodingPolicies()).isEmpty();
    assertThat(web.getAllErasureCodingCodecs()).isEmpty();
    assertThat(web.getDelegationToken("yarn")).isNull();
  }

  @Test
  void changesQuotas() throws IOException {
    Path directory = directory("quota");

    web.setQuota(directory, 10, 1L << 40);

    assertThat(direct.getQuotaUsage(directory).getSpaceQuota()).isEqualTo(1L << 40);
    assertThat(web.getQuotaUsage(directory).getQuota()).isEqualTo(10);
  }

  private static List<AclEntry> acl(String spec) {
    return AclEntry.parseAclSpec(spec, true);
  }

  private static Path directory(String name) throws IOException {
    Path directory = new Path(TOP, name);
    direct.mkdirs(directory);
    return directory;
  }

  private static Path file(String name) throws IOException {
    Path file = new Path(TOP, name);
    ContractTestUtils.createFile(direct, file, false, new byte[] {1, 2, 3});
    return file;
  }
}
