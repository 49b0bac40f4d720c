package io.tidefs.internal.gateway.web;

import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * One request.
 *
 * @param address the client's IP address
 * @param files the file system, as that user from that address
 */
record WebCall(
    String path, Query query, UserGroupInformation user, String address, ClientProtocol files) {}
