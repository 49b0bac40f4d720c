package io.tidefs.internal.client.hadoop;

import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.StoragePolicy;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;

/** The calls of {@code ClientProtocol} about storage policies. */
final class StoragePolicyCalls {
  private final Session session;

  StoragePolicyCalls(Session session) {
    this.session = session;
  }

  static StoragePolicy named(String name) throws IOException {
    return StoragePolicy.named(name)
        .orElseThrow(
            () -> Faults.exception(Fault.ILLEGAL_ARGUMENT, "There is no storage policy " + name));
  }

  public BlockStoragePolicy[] getStoragePolicies() {
    return Stream.of(StoragePolicy.values())
        .map(StoragePolicyCalls::describe)
        .toArray(BlockStoragePolicy[]::new);
  }

  public BlockStoragePolicy getStoragePolicy(String src) throws IOException {
    return describe(StoragePolicy.of(session.readable(src).storagePolicy()));
  }

  public void setStoragePolicy(String src, String policyName) throws IOException {
    StoragePolicy policy = named(policyName);
    session.call(new Request.SetStoragePolicy(session.pathToChange(src), policy));
  }

  public void unsetStoragePolicy(String src) throws IOException {
    session.call(new Request.SetStoragePolicy(session.pathToChange(src), null));
  }

  private static BlockStoragePolicy describe(StoragePolicy policy) {
    // A NameNode does not send whether a policy is fixed at creation either.
    return new BlockStoragePolicy(
        (byte) policy.id(),
        policy.name(),
        types(policy.types()),
        types(policy.creationFallbacks()),
        types(policy.replicationFallbacks()));
  }

  private static StorageType[] types(List<String> names) {
    return names.stream().map(StoragePolicyCalls::type).toArray(StorageType[]::new);
  }

  /** Hadoop 3.3 has no NVDIMM. */
  private static StorageType type(String name) {
    return Stream.of(StorageType.values())
        .filter(type -> type.name().equals(name))
        .findFirst()
        .orElse(StorageType.DEFAULT);
  }
}
