package io.tidefs.internal.acceptance.contract;

import io.tidefs.internal.acceptance.cluster.Clients;
import io.tidefs.internal.acceptance.cluster.Cluster;
import io.tidefs.internal.acceptance.cluster.SharedCluster;
import java.io.IOException;
import org.apache.hadoop.fs.FSMainOperationsBaseTest;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileContextCreateMkdirBaseTest;
import org.apache.hadoop.fs.FileContextMainOperationsBaseTest;
import org.apache.hadoop.fs.FileContextPermissionBase;
import org.apache.hadoop.fs.FileContextTestHelper;
import org.apache.hadoop.fs.FileContextUtilBase;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Hadoop's suites for {@code FileContext} and for {@code FileSystem}'s main operations. */
@ExtendWith(SharedCluster.class)
class HadoopOperationsIT {
  private static final String BASE = "/operations";

  private static FileContext context;
  private static Path home;
  private static FileSystem superuserClient;
  // Some of the tests expect to be denied, which a superuser never is.
  private static FileSystem ordinaryClient;
  private static Path ordinaryHome;

  @BeforeAll
  static void connect(Cluster cluster) throws Exception {
    context = FileContext.getFileContext(cluster.configuration());
    home = context.getWorkingDirectory();
    context.mkdir(home, FileContext.DEFAULT_PERM, true);
    context.setPermission(new Path("/"), new FsPermission("777"));
    superuserClient = cluster.connect();
    ordinaryClient =
        Clients.connectAs(
            UserGroupInformation.createUserForTesting("olive", new String[] {"users"}),
            cluster.configuration());
    ordinaryHome = ordinaryClient.getWorkingDirectory();
  }

  @AfterAll
  static void disconnect() throws IOException {
    ordinaryClient.close();
    superuserClient.close();
    context.setPermission(new Path("/"), new FsPermission("755"));
    for (String made : new String[] {BASE, BASE + "-fs", "/test"}) {
      context.delete(new Path(made), true);
    }
  }

  private static IOException unwrap(IOException e) {
    return e instanceof RemoteException remote ? remote.unwrapRemoteException() : e;
  }

  @Nested
  class FileSystemMain extends FSMainOperationsBaseTest {
    FileSystemMain() {
      super(BASE + "-fs");
    }

    @Override
    protected FileSystem createFileSystem() {
      ordinaryClient.setWorkingDirectory(ordinaryHome);
      return ordinaryClient;
    }

    @Override
    protected Path getDefaultWorkingDirectory() {
      return ordinaryHome;
    }

    /** It asks for a path below a file, which HDFS denies to all but a superuser. */
    @Test
    @Override
    public void testMkdirsFailsForSubdirectoryOfExistingFile() throws Exception {
      fSys = superuserClient;
      super.testMkdirsFailsForSubdirectoryOfExistingFile();
    }

    @Override
    protected IOException unwrapException(IOException e) {
      return unwrap(e);
    }
  }

  @Nested
  class ContextMain extends FileContextMainOperationsBaseTest {
    @BeforeEach
    @Override
    public void setUp() throws Exception {
      fc = context;
      fc.setWorkingDirectory(home);
      super.setUp();
    }

    @Override
    protected FileContextTestHelper createFileContextHelper() {
      return new FileContextTestHelper(BASE);
    }

    @Override
    protected Path getDefaultWorkingDirectory() {
      return home;
    }

    @Override
    protected IOException unwrapException(IOException e) {
      return unwrap(e);
    }

    @Override
    protected boolean listCorruptedBlocksSupported() {
      return true;
    }
  }

  @Nested
  class ContextCreateMkdir extends FileContextCreateMkdirBaseTest {
    @BeforeEach
    @Override
    public void setUp() throws Exception {
      fc = context;
      super.setUp();
    }

    @Override
    protected FileContextTestHelper createFileContextHelper() {
      return new FileContextTestHelper(BASE);
    }
  }

  @Nested
  class ContextPermission extends FileContextPermissionBase {
    @Override
    protected FileContextTestHelper getFileContextHelper() {
      return new FileContextTestHelper(BASE);
    }

    @Override
    protected FileContext getFileContext() {
      return context;
    }
  }

  @Nested
  class ContextUtil extends FileContextUtilBase {
    @BeforeEach
    @Override
    public void setUp() throws Exception {
      fc = context;
      super.setUp();
    }
  }
}
