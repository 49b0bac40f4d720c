package io.tidefs.internal.protocol.message;

import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Reply.BlockMap;
import org.jspecify.annotations.Nullable;

/**
 * What a stat or a listing says of one file or directory.
 *
 * @param name empty unless this is a child in a listing
 * @param storagePolicy the id of the one that applies, which may be inherited
 * @param blocks present for a file if the request was for located results
 */
public record Status(
    Name name,
    long id,
    boolean directory,
    int mode,
    String owner,
    String group,
    boolean hasAcl,
    long mtime,
    long atime,
    long length,
    int replication,
    long blockSize,
    int children,
    int storagePolicy,
    @Nullable BlockMap blocks) {}
