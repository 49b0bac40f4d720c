package io.tidefs.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FsPathTest {
  @ParameterizedTest
  @ValueSource(strings = {"/", "/a", "/a/b c /é", "/...", "/.a/..b"})
  void printsWhatItParsed(String text) {
    assertThat(FsPath.parse(text)).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a", "//", "/a//b", "/a//", "/.", "/a/../b", "/a:b"})
  void refusesWhatHdfsRefuses(String text) {
    assertThatThrownBy(() -> FsPath.parse(text)).hasMessage("Invalid path name " + text);
  }

  @Test
  void ignoresOneTrailingSlash() {
    assertThat(FsPath.parse("/a/")).isEqualTo(FsPath.ROOT.child(Name.of("a")));
  }

  @Test
  void prefixesAreWholeNames() {
    assertThat(FsPath.parse("/a/b").startsWith(FsPath.parse("/a"))).isTrue();
    assertThat(FsPath.parse("/ab").startsWith(FsPath.parse("/a"))).isFalse();
    assertThat(FsPath.parse("/a").startsWith(FsPath.parse("/a/b"))).isFalse();
  }

  @Test
  void namesSortBySignedByte() {
    assertThat(Stream.of("a", "é", "", "a ", "A").map(Name::of).sorted().map(Name::toString))
        .containsExactly("", "é", "A", "a", "a ");
  }
}
