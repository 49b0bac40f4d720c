package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.message.Request.Locations;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One block of a file. It changes only together with the file's entry.
 *
 * @param sealed false while it is being written
 * @param volumes the {@link Volume#number}s of its good replicas
 * @param corruptVolumes those of its corrupt replicas, which are kept until they can be spared, and
 *     of those that have yet to join its pipeline
 */
public record Block(
    long fileId,
    int ordinal,
    long id,
    long generation,
    long length,
    boolean sealed,
    List<Integer> volumes,
    List<Integer> corruptVolumes)
    implements Row {
  /** As many as either list has room for. */
  public static final int MAX_LOCATIONS = 512;

  public static final Table<Block> TABLE =
      Table.of(
          "file_blocks",
          Block.class,
          "file_id ordinal",
          "id generation length sealed volumes corrupt_volumes",
          in ->
              new Block(
                  in.number(),
                  in.integer(),
                  in.number(),
                  in.number(),
                  in.number(),
                  in.flag(),
                  unpack(in.bytes()),
                  unpack(in.bytes())));

  /** A block with no corrupt replica. */
  public Block(
      long fileId,
      int ordinal,
      long id,
      long generation,
      long length,
      boolean sealed,
      List<Integer> volumes) {
    this(fileId, ordinal, id, generation, length, sealed, volumes, List.of());
  }

  public record Id(long fileId, int ordinal) implements Key<Block> {
    @Override
    public Table<Block> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(fileId, ordinal);
    }
  }

  public Block withLength(long newLength, boolean nowSealed) {
    return new Block(
        fileId, ordinal, id, generation, newLength, nowSealed, volumes, corruptVolumes);
  }

  public Locations locations() {
    return new Locations(volumes, corruptVolumes);
  }

  public Block at(Locations locations) {
    return new Block(
        fileId,
        ordinal,
        id,
        generation,
        length,
        sealed,
        List.copyOf(locations.good()),
        List.copyOf(locations.corrupt()));
  }

  /** The block once those replicas have been given a new stamp, which leaves any other stale. */
  public Block rewritten(
      long newGeneration, long newLength, boolean nowSealed, List<Integer> newVolumes) {
    return new Block(fileId, ordinal, id, newGeneration, newLength, nowSealed, newVolumes);
  }

  public Block movedTo(long newFileId, int newOrdinal) {
    return new Block(
        newFileId, newOrdinal, id, generation, length, sealed, volumes, corruptVolumes);
  }

  private static byte[] pack(List<Integer> numbers) {
    ByteBuffer packed = ByteBuffer.allocate(numbers.size() * Integer.BYTES);
    numbers.forEach(packed::putInt);
    return packed.array();
  }

  private static List<Integer> unpack(byte[] bytes) {
    ByteBuffer packed = ByteBuffer.wrap(bytes);
    return IntStream.range(0, bytes.length / Integer.BYTES)
        .mapToObj(i -> packed.getInt(i * Integer.BYTES))
        .toList();
  }

  @Override
  public Id key() {
    return new Id(fileId, ordinal);
  }

  @Override
  public List<Object> values() {
    return List.of(
        fileId, ordinal, id, generation, length, sealed, pack(volumes), pack(corruptVolumes));
  }
}
