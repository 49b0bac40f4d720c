package io.tidefs.internal.protocol.message;

import java.util.List;

/** Who makes a call. As under HDFS's simple authentication, the client is believed. */
public record Caller(String user, List<String> groups) {}
