package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coordinator.core.FakeCluster.Call;
import io.grpc.Status;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Any two of three nodes decode. The first is dead, so a batch needs both of the others. */
class StallTest {
  private final FakeCluster cluster = new FakeCluster(FakeCluster.twoOfThree(8));

  @BeforeEach
  void killTheFirst() {
    cluster.allWorkIn(10 * MILLI);
    cluster.node(0).die();
    cluster.heartbeat();
  }

  @Test
  void nodesThatStallUnderABatchAreMarkedAndStillWaitedFor() {
    cluster.node(1).freeze();
    cluster.node(2).freeze();
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(1500 * MILLI);
    assertThat(cluster.states()).containsOnly("unreachable");

    cluster.loop.runFor(3000 * MILLI);
    cluster.node(1).thaw();
    cluster.node(2).thaw();
    cluster.heartbeat();
    call.assertExact();
  }

  @Test
  void aNodeThatStaysSilentIsNamedAfterFiveSeconds() {
    cluster.node(2).freeze();
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(5000 * MILLI);

    call.assertFailed(Status.Code.UNAVAILABLE, "edge-1 is disconnected, edge-3 is silent;");
  }

  @Test
  void aNodeThatFrozeBeforeTheBatchIsNamedAsSoonAsItIsMarked() {
    cluster.node(2).freeze();
    cluster.loop.runFor(750 * MILLI);
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(750 * MILLI);

    call.assertFailed(Status.Code.UNAVAILABLE, "edge-3 is silent");
    cluster.ask(AT_EDGE).assertFailed(Status.Code.UNAVAILABLE, "edge-3 is silent");
  }

  @Test
  void aStalledNodeIsNotWaitedForOnceItCannotHelp() {
    cluster.allWorkIn(FakeNode.NEVER);
    cluster.node(2).freeze();
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(2000 * MILLI);
    assertThat(call.answer).isNull();

    cluster.node(1).die();
    call.assertFailed(Status.Code.UNAVAILABLE, "edge-2 is disconnected, edge-3 is silent;");
  }
}
