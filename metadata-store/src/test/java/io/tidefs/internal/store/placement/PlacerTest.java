package io.tidefs.internal.store.placement;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.message.Duty;
import io.tidefs.internal.protocol.message.Request.Placement;
import io.tidefs.internal.protocol.message.StoragePolicy;
import io.tidefs.internal.store.placement.DatanodeMap.Place;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.Volume;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

class PlacerTest {
  private static final Placement ANYWHERE = new Placement(List.of(), List.of(), null, false);

  private final List<Datanode> nodes = new ArrayList<>();
  private final List<Volume> volumes = new ArrayList<>();

  @RepeatedTest(20)
  void putsOneOnTheWriterAndTwoOnAnotherRack(RepetitionInfo run) {
    IntStream.range(0, 9).forEach(i -> add("/rack" + i / 3, "DISK"));
    List<Place> places =
        placer(StoragePolicy.HOT, run.getCurrentRepetition())
            .forWriter(List.of(), 3, new Placement(List.of(), List.of(), "ip4", false));
    assertThat(places.get(0).node().address().ip()).isEqualTo("ip4");
    assertThat(places.get(1).rack()).isNotEqualTo("/rack1").isEqualTo(places.get(2).rack());
    assertThat(places).doesNotHaveDuplicates();
  }

  @Test
  void givesUpTheReplicaThatLeavesTwoRacks() {
    add("/a", "DISK");
    add("/b", "DISK");
    add("/b", "DISK");
    List<Place> all = map().placesOf(List.of(0, 1, 2));
    assertThat(placer(StoragePolicy.HOT, 1).excess(all, 2)).map(Place::rack).containsExactly("/b");
  }

  @Test
  void followsThePolicyAndItsFallbacks() {
    add("/a", "SSD");
    add("/a", "DISK");
    add("/a", "DISK");
    add("/a", "ARCHIVE");
    add("/a", "RAM_DISK");
    assertThat(written(StoragePolicy.ONE_SSD, 2)).containsExactly("SSD", "DISK");
    assertThat(written(StoragePolicy.ALL_SSD, 3)).containsExactly("SSD", "DISK", "DISK");
    assertThat(written(StoragePolicy.WARM, 3)).containsExactly("DISK", "ARCHIVE", "DISK");
    assertThat(written(StoragePolicy.COLD, 2)).containsExactly("ARCHIVE");
    assertThat(written(StoragePolicy.HOT, 3)).containsExactly("DISK", "DISK");
    assertThat(written(StoragePolicy.LAZY_PERSIST, 1)).containsExactly("RAM_DISK");
    assertThat(
            typesOf(
                placer(StoragePolicy.HOT, 1)
                    .forCopies(map().placesOf(List.of(1, 2)), 1, node -> true)))
        .containsExactly("ARCHIVE");
    assertThat(typesOf(placer(StoragePolicy.LAZY_PERSIST, 1).forCopies(List.of(), 1, node -> true)))
        .containsExactly("DISK");
  }

  private List<String> written(StoragePolicy policy, int count) {
    return typesOf(placer(policy, 1).forWriter(List.of(), count, ANYWHERE));
  }

  private static List<String> typesOf(List<Place> places) {
    return places.stream().map(place -> place.volume().storageType()).toList();
  }

  private void add(String rack, String type) {
    int number = nodes.size();
    DatanodeAddress address = new DatanodeAddress("dn" + number, "ip" + number, "host", 1, 2, 3, 4);
    nodes.add(new Datanode(address, 0, false, Duty.IN_SERVICE, rack, 0));
    volumes.add(new Volume(address.uuid(), "storage", number, type, true, 100, 0, 10 + number));
  }

  private DatanodeMap map() {
    return new DatanodeMap("pool", nodes, volumes);
  }

  private Placer placer(StoragePolicy policy, long seed) {
    return new Placer(map(), policy, 10, 0, new Random(seed));
  }
}
