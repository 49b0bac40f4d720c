package io.tidefs.internal.acceptance.contract;

import io.tidefs.internal.acceptance.cluster.Status;

/** The suites over Hadoop RPC. */
class RpcContractIT extends GatewayContracts {
  @Override
  String uri(Status status) {
    return "hdfs://" + status.gateway();
  }
}
