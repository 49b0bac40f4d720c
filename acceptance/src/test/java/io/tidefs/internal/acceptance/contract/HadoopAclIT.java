package io.tidefs.internal.acceptance.contract;

import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyString;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import io.tidefs.internal.acceptance.cluster.Clients;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.IOException;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.AclStatus;
import org.apache.hadoop.fs.permission.PermissionStatus;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.server.namenode.AclEntryStatusFormat;
import org.apache.hadoop.hdfs.server.namenode.AclFeature;
import org.apache.hadoop.hdfs.server.namenode.FSAclBaseTest;
import org.apache.hadoop.hdfs.server.namenode.FSDirectory;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.hdfs.server.namenode.INodeDirectory;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * HDFS's own ACL suite. It also looks into the NameNode's memory, where it finds inodes that are
 * made from TideFS's answers.
 */
@ExtendWith({SharedCluster.class, HadoopAclIT.WithoutANameNode.class})
class HadoopAclIT extends FSAclBaseTest {
  private static FileSystem inspector;

  static final class WithoutANameNode implements ExecutionCondition {
    private static final Set<String> LEFT_OUT =
        Set.of(
            "testRemoveDefaultAcl",
            "testRemoveDefaultAclOnlyAccess",
            "testRemoveDefaultAclOnlyDefault",
            "testRemoveDefaultAclMinimal",
            "testRemoveDefaultAclStickyBit",
            "testSkipAclEnforcementPermsDisabled",
            "testUMaskDefaultAclNewFile",
            "testUMaskDefaultAclNewDir",
            "testDefaultAclNewSymlinkIntermediate",
            "testDeDuplication");

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      return context.getTestMethod().filter(test -> LEFT_OUT.contains(test.getName())).isPresent()
          ? ConditionEvaluationResult.disabled("It restarts a NameNode or changes its defaults")
          : ConditionEvaluationResult.enabled("It needs only a file system");
    }
  }

  @BeforeAll
  static void pointAtTideFs(Cluster tidefs) throws IOException {
    conf = tidefs.configuration();
    inspector = Clients.connect(conf);
    removeTestDirectories();
    FSDirectory directory = mock(FSDirectory.class);
    when(directory.getINode(anyString(), any())).then(call -> inodeAt(call.getArgument(0)));
    FSNamesystem namesystem = mock(FSNamesystem.class);
    when(namesystem.getFSDirectory()).thenReturn(directory);
    cluster = mock(MiniDFSCluster.class);
    when(cluster.getNamesystem()).thenReturn(namesystem);
    when(cluster.getConfiguration(0)).thenReturn(conf);
  }

  @AfterAll
  static void disconnect() throws IOException {
    removeTestDirectories();
    inspector.close();
  }

  @Override
  protected FileSystem createFileSystem() throws IOException {
    return Clients.connect(conf);
  }

  @Override
  protected FileSystem createFileSystem(UserGroupInformation user) throws Exception {
    return Clients.connectAs(user, conf);
  }

  private static void removeTestDirectories() throws IOException {
    for (FileStatus made : inspector.globStatus(new Path("/p[0-9]*"))) {
      inspector.delete(made.getPath(), true);
    }
  }

  private static INode inodeAt(String path) throws IOException {
    AclStatus acl = inspector.getAclStatus(new Path(path));
    PermissionStatus permissions =
        new PermissionStatus(acl.getOwner(), acl.getGroup(), acl.getPermission());
    INodeDirectory inode = new INodeDirectory(1, new byte[0], permissions, 0);
    if (inspector.getFileStatus(new Path(path)).hasAcl()) {
      inode.addAclFeature(new AclFeature(AclEntryStatusFormat.toInt(acl.getEntries())));
    }
    return inode;
  }
}
