package io.tidefs.internal.protocol.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class CatalogueTest {
  @Test
  void namesEveryMistakeAtOnceButNotTheValueOfAnUnknownSetting() {
    Map<String, String> given =
        Map.of(
            "tidefs.store.pasword", "hunter2",
            "tidefs.cache.share", "half",
            "tidefs.store.max-batch", "8");

    assertThatThrownBy(() -> Catalogue.check(given))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(
            "tidefs.cache.share is wrong",
            "tidefs.store.pasword is unknown; the nearest is tidefs.store.password")
        .hasMessageNotContainingAny("hunter2", "max-batch");
  }

  @Test
  void letsHadoopsSettingsThrough() {
    Settings settings =
        Catalogue.check(Map.of("dfs.replication", "2", "tidefs.store.max-batch", "8"));

    assertThat(settings.get(Settings.MAX_BATCH)).isEqualTo(8);
  }

  @Test
  void aClientsSettingMayEndInANameservice() {
    assertThat(
            Catalogue.unknownToClients(
                List.of("tidefs.client.links.prod.eu", "tidefs.client.call-timout", "fs.x")))
        .containsExactly(
            "The setting tidefs.client.call-timout is unknown;"
                + " the nearest is tidefs.client.call-timeout");
  }

  @Test
  void theManualHasEverySettingAndNoOther() throws IOException {
    String manual = Files.readString(Path.of("../docs/settings.md"));
    List<String> quoted =
        Pattern.compile("(?<=`)[\\w.-]+(?=`)")
            .matcher(manual)
            .results()
            .map(MatchResult::group)
            .toList();

    assertThat(quoted).containsAll(Catalogue.names());
    assertThat(Catalogue.unknownToClients(quoted)).isEmpty();
  }
}
