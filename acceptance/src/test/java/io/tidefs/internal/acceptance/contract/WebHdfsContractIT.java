package io.tidefs.internal.acceptance.contract;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.tidefs.internal.acceptance.cluster.Status;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;

/** The suites over WebHDFS. */
class WebHdfsContractIT extends GatewayContracts {
  // Stock HDFS fails these too. Hadoop's WebHDFS streams cannot sync, check no seek, and return
  // before the DataNode has opened the file. An OPEN past the end is refused.
  private static final Set<String> BEYOND_WEBHDFS =
      Set.of(
          "testSyncable",
          "testRenameFileBeingAppended",
          "testNegativeSeek",
          "testSeekReadClosedFile",
          "testReadFullyPastEOF",
          "testSeekPastEndOfFileThenReseekAndRead");

  @BeforeEach
  void skipWhatWebHdfsCannotDo(TestInfo test) {
    assumeFalse(BEYOND_WEBHDFS.contains(test.getTestMethod().orElseThrow().getName()));
  }

  @Override
  String uri(Status status) {
    return "webhdfs://" + status.webhdfs();
  }
}
