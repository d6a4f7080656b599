package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_USER;
import static dev.outpace.coordinator.core.FakeCluster.LONG_TIMEOUT;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.runtime.Limits;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import io.micrometer.core.instrument.Counter;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a batch has on an emulated link ends with it, and holds up no other. */
class EmulatedLinkTest {
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;
  private static final long SECOND = 1000 * MILLI;
  private static final Terms QUICK = over(new Link(UNLIMITED, MILLI));

  private final FakeCluster cluster = new FakeCluster(FakeCluster.uncoded(30, 3));

  /** The batch ends while its X is being sent, while X is under way, or while its products are. */
  @ParameterizedTest
  @CsvSource({"1,0,100", "Infinity,600000,100", "1e6,600000,100", "Infinity,10000,15000"})
  void anEndedBatchLeavesNothingBehind(double bitsPerSecond, long delayMillis, long timeoutMillis) {
    cluster.allWorkIn(0);
    Call ended =
        cluster.ask(over(new Link(bitsPerSecond, delayMillis * MILLI)), 1, timeoutMillis * MILLI);
    cluster.loop.runFor(timeoutMillis * MILLI);
    ended.assertFailed(Status.Code.DEADLINE_EXCEEDED, "ran out of time");

    assertServedAtOnce();
    cluster.heartbeat();
    assertThat(cluster.nodes).noneMatch(FakeNode::working);
    assertNothingArrivesLater();
  }

  @Test
  void aBatchDoesNotWaitOutTheDelayOfAnotherThatStillRuns() {
    cluster.allWorkIn(0);
    Call slow = cluster.ask(over(new Link(UNLIMITED, 100 * SECOND)), 1, LONG_TIMEOUT);

    assertServedAtOnce();
    cluster.loop.runFor(200 * SECOND);
    slow.assertExact();
  }

  @Test
  void theStopOfAnEndedBatchTakesItsDelayLikeAnyOther() {
    cluster.ask(over(new Link(UNLIMITED, 20 * MILLI)), 1, 100 * MILLI);

    cluster.loop.runFor(100 * MILLI);
    assertThat(cluster.nodes).allMatch(FakeNode::working);
    cluster.loop.runFor(20 * MILLI);
    assertThat(cluster.nodes).noneMatch(FakeNode::working);
  }

  @Test
  void productsThatAFaultHoldsBackEndWithTheirBatch() {
    Fault.Builder slow = Fault.newBuilder().setKind(Fault.Kind.SLOW);
    cluster.core.inject(slow.setDelayNanos(100 * SECOND).build());
    cluster.allWorkIn(0);
    cluster.ask(AT_USER, 1, 100 * MILLI);
    cluster.heartbeat();

    assertNothingArrivesLater();
    assertThatThrownBy(() -> cluster.core.inject(slow.setDelayNanos(Long.MAX_VALUE).build()))
        .hasMessageContaining("a day");
  }

  @Test
  void delaysAndListsAreBounded() {
    for (Emulation.Builder emulation :
        List.of(
            delays(3).setDelayNanos(0, Long.MAX_VALUE),
            delays(4).setDelayNanos(3, Long.MAX_VALUE),
            delays(Limits.EDGES + 1),
            links(3, new Link(UNLIMITED, Long.MAX_VALUE)),
            links(Limits.EDGES + 1, Link.IDEAL))) {
      cluster
          .ask(Terms.newBuilder().setEmulation(emulation).build())
          .assertFailed(Status.Code.INVALID_ARGUMENT, "malformed");
    }
  }

  private void assertServedAtOnce() {
    Call call = cluster.ask(QUICK);
    cluster.loop.runFor(2 * MILLI);
    call.assertExact();
  }

  /** Whatever the coordinator had kept would still come out, as an order or as late products. */
  private void assertNothingArrivesLater() {
    List<Number> before = arrivals();
    cluster.loop.runFor(700 * SECOND);
    assertThat(arrivals()).isEqualTo(before);
  }

  private List<Number> arrivals() {
    FakeNode node = cluster.node(0);
    return List.of(
        node.work.size(),
        node.stops.size(),
        cluster.metrics.find("outpace.products.wasted").counters().stream()
            .mapToDouble(Counter::count)
            .sum());
  }

  private static Terms over(Link link) {
    return AT_USER.toBuilder().setEmulation(links(3, link)).build();
  }

  private static Emulation.Builder links(int nodes, Link link) {
    return Emulation.newBuilder().addAllLinks(Collections.nCopies(nodes, Emulations.pack(link)));
  }

  private static Emulation.Builder delays(int nodes) {
    return Emulation.newBuilder()
        .addAllDelayNanos(Collections.nCopies(nodes, 0L))
        .addAllProductNanos(Collections.nCopies(nodes, 0.0));
  }
}
