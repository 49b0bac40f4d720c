package io.tidefs.internal.client.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidefs.internal.protocol.link.Link;
import io.tidefs.internal.protocol.message.Call;
import io.tidefs.internal.protocol.message.Caller;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.protocol.message.RequestId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatcherTest {
  private static final Call CALL =
      new Call(new RequestId(0, 1, 1), new Caller("user", List.of()), new Request.Reap());

  private final Batcher batcher = new Batcher();
  private final Frames first = new Frames();
  private final Frames second = new Frames();

  @Test
  void aLoneCallLeavesAtOnce() {
    first.outlet.send(CALL);
    assertThat(first.sizes).containsExactly(1);
  }

  @Test
  void callsWaitUntilTheInstanceHasReactedToTheLastFrame() {
    first.outlet.send(CALL);
    first.outlet.send(CALL);
    first.outlet.send(CALL);
    second.outlet.send(CALL);
    assertThat(second.sizes).containsExactly(1);
    assertThat(first.sizes).containsExactly(1);
    first.outlet.heeded();
    assertThat(first.sizes).containsExactly(1, 2);
  }

  @Test
  void callsWaitForTheLastAnsweredCallerToRun() {
    batcher.waking();
    batcher.waking();
    first.outlet.send(CALL);
    batcher.awake();
    first.outlet.send(CALL);
    second.outlet.send(CALL);
    assertThat(first.sizes).isEmpty();
    batcher.awake();
    assertThat(first.sizes).containsExactly(2);
    assertThat(second.sizes).containsExactly(1);
  }

  @Test
  void aQuietLinkIsNotStarvedByABusyOne() {
    batcher.waking();
    second.outlet.send(CALL);
    for (int i = 0; i < 100; i++) {
      first.outlet.send(CALL);
    }
    assertThat(second.sizes).containsExactly(1);
  }

  /** Notes how many calls each flush sent. */
  private final class Frames implements Link<Call> {
    private final Batcher.Outlet outlet = batcher.new Outlet(this);
    private final List<Integer> sizes = new ArrayList<>();
    private int waiting;

    @Override
    public void enqueue(Call call) {
      waiting++;
    }

    @Override
    public void flush() {
      sizes.add(waiting);
      waiting = 0;
    }

    @Override
    public void flushSoon() {}

    @Override
    public void close() {}
  }
}
