package io.tidefs.internal.store.row;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.wire.Codec;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import java.util.List;

/**
 * Part of what a deployment's cache was asked for lately. It is a hint for new instances, and may
 * be out of date or missing.
 */
public record HotPage(int deployment, int page, List<Spot> spots) implements Row {
  public static final Table<HotPage> TABLE =
      Table.of(
          "hot_sets",
          HotPage.class,
          "deployment page",
          "spots",
          in -> new HotPage(in.integer(), in.integer(), HotPage.CODEC.decode(in.bytes()).spots));

  /** How much the {@link Spot#bytes} of one page may add up to. */
  public static final int MAX_BYTES = 27_000;

  private static final Codec<Stored> CODEC = new Codec<>(Stored.class);

  private record Stored(List<Spot> spots) {}

  /** Some of a directory's children, or with no names its listing. */
  public record Spot(FsPath directory, List<Name> names) {
    private static final int MAX_LENGTH_BYTES = 4;

    /** No less than it takes to store. */
    public int bytes() {
      return directory.length()
          + 2 * MAX_LENGTH_BYTES
          + names.stream().mapToInt(name -> name.length() + MAX_LENGTH_BYTES).sum();
    }
  }

  public record Id(int deployment, int page) implements Key<HotPage> {
    @Override
    public Table<HotPage> table() {
      return TABLE;
    }

    @Override
    public List<Object> values() {
      return List.of(deployment, page);
    }
  }

  @Override
  public Id key() {
    return new Id(deployment, page);
  }

  @Override
  public List<Object> values() {
    return List.of(deployment, page, CODEC.encode(new Stored(spots)));
  }
}
