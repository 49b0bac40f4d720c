package io.tidefs.internal.namenode.action;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.namenode.Rig;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Answer;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Notes;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The deepest and the longest path that fit in a call, which no client of ours would send. */
@Timeout(60)
class EnormousPathsTest {
  @ParameterizedTest
  @ValueSource(strings = {"/a", "aa"})
  void areAbsentAndCannotBeMade(String step) throws Exception {
    String text = "/a" + step.repeat(Link.MAX_CALL_BYTES / 2 - 100);
    FsPath path = FsPath.parse(text);
    Rig.Node node = new Rig().start(0, 1);
    assertThat(node.call(Rig.mkdirs("/a/a"))).isEqualTo(new Reply.Done());

    assertThat(node.call(new Request.Stat(path, true))).isEqualTo(new Reply.Found(null));
    assertThat(node.call(new Request.Listing(path, Name.EMPTY, true)))
        .isEqualTo(new Reply.Page(null, false));
    assertThat(node.call(new Request.Delete(path, true))).isEqualTo(new Reply.Flag(false));
    for (Request<?> request :
        List.of(
            Rig.mkdirs(text),
            Rig.create(text, 1),
            new Request.StrictRename(FsPath.parse("/a/a"), path, false, false),
            new Request.SetPermission(path, 0),
            new Request.Summarize(path))) {
      Reply reply = node.submit(request).join();
      assertThat(Answer.CODEC.encode(new Answer(0, reply, new Notes(1, false, false, 0))))
          .hasSizeLessThan(16 * 1024);
      assertThat(((Reply.Failure) reply).fault()).isIn(Fault.REFUSED, Fault.NOT_FOUND);
    }
  }
}
