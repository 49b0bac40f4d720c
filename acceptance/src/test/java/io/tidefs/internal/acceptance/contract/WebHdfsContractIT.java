package io.tidefs.internal.acceptance.contract;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.tidefs.internal.acceptance.cluster.Status;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;

/** The suites over WebHDFS. */
class WebHdfsContractIT extends GatewayContracts {
  // Hadoop's WebHDFS streams cannot sync and check no seek, and HDFS too refuses an OPEN past the
  // end.
  private static final Set<String> BEYOND_WEBHDFS =
      Set.of(
          "testSyncable",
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
