package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import dev.outpace.v1.Work;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Four nodes, each with 100 rows of its own and a copy of a neighbour's. */
class HedgeTest {
  private FakeCluster cluster = hedged(0);

  private static FakeCluster hedged(long afterNanos) {
    return new FakeCluster(
        new Design(
            "hedged",
            400,
            4,
            new IdentitySpec(400),
            new CyclicLayout(200),
            new CountsRule(400, 400, false),
            new Hedge(100, afterNanos)));
  }

  /** Runs batches in which every head takes this long. */
  private void teach(Terms terms, int batches, long headNanos) {
    cluster.allWorkIn(headNanos);
    for (int i = 0; i < batches; i++) {
      Call call = cluster.ask(terms);
      cluster.loop.runFor(3 * headNanos);
      call.assertExact();
    }
  }

  /** When the tail goes out, in a batch whose first node hangs while the others take this long. */
  private long timer(Terms terms, long headNanos) {
    cluster.allWorkIn(headNanos);
    cluster.node(0).workNanos = FakeNode.NEVER;
    cluster.nodes.forEach(node -> node.work.clear());
    Call call = cluster.ask(terms);
    cluster.loop.runFor(10_000 * MILLI);
    call.assertExact();
    List<FakeNode.Got<Work>> tails =
        cluster.nodes.stream()
            .flatMap(node -> node.work.stream())
            .filter(work -> work.order().getLimitRows() > 100)
            .toList();
    assertThat(tails).as("only the node with a copy of the missing rows").hasSize(1);
    assertThat(tails.get(0).order().getDelayNanos()).isZero();
    return tails.get(0).nanos() - call.sentNanos;
  }

  private static Terms emulating(long delayNanos, double productNanos) {
    Emulation.Builder emulation = Emulation.newBuilder();
    for (int node = 0; node < 4; node++) {
      emulation.addDelayNanos(delayNanos).addProductNanos(productNanos);
    }
    return Terms.newBuilder().setEmulation(emulation).build();
  }

  @Test
  void aFixedWaitIsKeptExactly() {
    cluster = hedged(37 * MILLI);
    assertThat(timer(AT_EDGE, MILLI)).isEqualTo(37 * MILLI);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 900})
  void theFirstBatchScalesItsTimerByItsOwnHeads(long headMillis) {
    assertThat(timer(AT_EDGE, headMillis * MILLI)).isEqualTo(2 * headMillis * MILLI);
  }

  @Test
  void theTimerIsThe95thPercentileOfHeads() {
    // Of 200 heads, the 8 slowest take 50 ms, and the next 4 take 40 ms.
    for (int i = 0; i < 47; i++) {
      teach(AT_EDGE, 1, (i % 2 == 0 ? 10 : 30) * MILLI);
    }
    teach(AT_EDGE, 2, 50 * MILLI);
    teach(AT_EDGE, 1, 40 * MILLI);
    assertThat(timer(AT_EDGE, MILLI)).isEqualTo(40 * MILLI);
  }

  @Test
  void itFollowsARiseAndAFallWithinSixBatches() {
    teach(AT_EDGE, 50, 10 * MILLI);
    teach(AT_EDGE, 3, 100 * MILLI);
    assertThat(timer(AT_EDGE, MILLI)).isGreaterThanOrEqualTo(100 * MILLI);
    teach(AT_EDGE, 50, 100 * MILLI);
    teach(AT_EDGE, 6, 5 * MILLI);
    assertThat(timer(AT_EDGE, MILLI)).isEqualTo(5 * MILLI);
  }

  @Test
  void anotherSeriesDoesNotMoveIt() {
    teach(AT_EDGE, 10, 60 * MILLI);
    teach(Terms.newBuilder().setSeries(1).build(), 60, MILLI);

    assertThat(timer(AT_EDGE, MILLI)).isEqualTo(60 * MILLI);
  }

  @Test
  void itNeverReadsTheInjectedDelays() {
    teach(emulating(0, 0), 10, 20 * MILLI);
    assertThat(timer(emulating(5000 * MILLI, 0), MILLI)).isEqualTo(20 * MILLI);
  }

  @Test
  void aDeadNodeIsNotWaitedFor() {
    teach(AT_EDGE, 10, 20 * MILLI);
    cluster.node(3).die();
    cluster.allWorkIn(MILLI);
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(5 * MILLI);
    call.assertExact();
  }
}
