package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coordinator.core.FakeCluster.Call;
import io.grpc.Status;
import org.junit.jupiter.api.Test;

/** The third node straggles, and the answer takes 20 ms more after the stop at 3 ms. */
class StopsTest {
  private final FakeCluster cluster = new FakeCluster(FakeCluster.twoOfThree(200));
  private final FakeNode straggler = cluster.node(2);

  StopsTest() {
    cluster.allWorkIn(3 * MILLI);
    cluster.nodes.forEach(node -> node.decodeNanos = 20 * MILLI);
    straggler.workNanos = FakeNode.NEVER;
  }

  @Test
  void aNodeAtWorkIsStoppedAtOnceAndOneThatIsDoneWithItsNextOrder() {
    cluster.node(2).workNanos = FakeNode.NEVER;
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(100 * MILLI);

    assertThat(call.tookNanos).isEqualTo(23 * MILLI);
    assertThat(cluster.node(2).stops).containsExactly(new FakeNode.Got<>(3 * MILLI, 1L));
    assertThat(cluster.node(0).stops).isEmpty();

    cluster.ask(AT_EDGE);
    cluster.loop.runFor(MILLI);
    assertThat(cluster.node(0).work.get(1).order().getFinishedList()).containsExactly(1L);
    assertThat(cluster.node(2).work.get(1).order().getFinishedList()).isEmpty();
  }

  @Test
  void aBatchThatTimesOutStopsItsNodes() {
    cluster.allWorkIn(FakeNode.NEVER);
    Call call = cluster.ask(AT_EDGE, 1, 10 * MILLI);
    cluster.node(0).finish();
    cluster.loop.runFor(10 * MILLI);
    call.assertFailed(Status.Code.DEADLINE_EXCEEDED, "products from edge-2, edge-3;");
    assertThat(cluster.nodes.subList(1, 3)).noneMatch(FakeNode::working);
    cluster.heartbeat();
    assertThat(cluster.nodes).noneMatch(FakeNode::working);
  }
}
