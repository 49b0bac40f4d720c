package io.tidefs.internal.protocol.message;

/** Who a DataNode is and where it listens. */
public record DatanodeAddress(
    String uuid,
    String ip,
    String hostName,
    int transferPort,
    int httpPort,
    int httpsPort,
    int ipcPort) {}
