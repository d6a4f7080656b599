package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static dev.outpace.coordinator.core.FakeCluster.LONG_TIMEOUT;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import dev.outpace.v1.Trace;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who decodes, and what slow links and stalled nodes do to a batch. */
class DecoderChoiceTest {
  /** 1 Mbit/s. */
  private static final double CRAWLING = 8000;

  private FakeCluster cluster = new FakeCluster(FakeCluster.twoOfThree(5000));

  private List<Integer> decodeOrders() {
    return cluster.nodes.stream().map(node -> node.decodes.size()).toList();
  }

  @Test
  void theLastSenderDecodes() {
    Call call = cluster.ask(AT_EDGE);
    cluster.node(2).finish();
    cluster.loop.runFor(MILLI);
    cluster.node(1).finish();
    assertThat(call.assertExact().getDecoder()).isEqualTo(2);
  }

  @Test
  void eachStalledNodeIsAskedOnceAndThenTheCoordinatorDecodes() {
    cluster.allWorkIn(0);
    cluster.nodes.forEach(node -> node.decodeNanos = FakeNode.NEVER);
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(24 * MILLI);
    assertThat(decodeOrders()).containsExactlyInAnyOrder(1, 0, 0);
    cluster.loop.runFor(1000 * MILLI);
    assertThat(call.assertExact().getDecoder()).isZero();
    assertThat(decodeOrders()).containsExactly(1, 1, 1);
  }

  @Test
  void aTrappedDecoderIsNamedAndItsResultWithheld() {
    CompletableFuture<String> trap = cluster.core.catchDecoder();
    Call call = cluster.ask(AT_EDGE);
    cluster.node(0).finish();
    cluster.loop.runFor(MILLI);
    cluster.node(1).finish();
    assertThat(trap).isCompletedWithValue("edge-2");
    assertThat(call.answer).isNull();
    cluster.node(1).die();
    assertThat(call.assertExact().getDecoder()).isEqualTo(1);
  }

  @Test
  void aNodeBehindACrawlingLinkIsPassedOver() {
    cluster.node(0).die();
    cluster.node(1).nanosPerByte = CRAWLING;
    cluster.allWorkIn(0);
    Call call = cluster.ask(AT_EDGE, 10, LONG_TIMEOUT);
    cluster.loop.runFor(10_000 * MILLI);
    Trace trace = call.assertExact();
    assertThat(trace.getDecoder()).isEqualTo(3);
    assertThat(trace.getDecodeNanos()).isZero();
    assertThat(decodeOrders()).containsExactly(0, 0, 1);
  }

  /** Nodes 1 and 2 hold W itself, so without node 3 nothing is left to fill in. */
  @ParameterizedTest
  @CsvSource({"2, 0, 0", "0, 0, 3", "2, 100, 0", "0, 100, 3"})
  void onlyADecodingThatOutlastsItsTripGoesToANodeAtAnyPace(
      int dead, double productNanos, int decoder) {
    cluster =
        new FakeCluster(
            FakeCluster.twoOfThree(5000),
            3,
            1,
            1 << 30,
            Emulator.NONE,
            new DecodingTrip(100_000, 0));
    cluster.node(dead).die();
    cluster.allWorkIn(0);
    cluster.node(2).workNanos = MILLI;
    Emulation.Builder emulation = Emulation.newBuilder();
    cluster.nodes.forEach(node -> emulation.addDelayNanos(0).addProductNanos(productNanos));
    Call call = cluster.ask(Terms.newBuilder().setEmulation(emulation).build(), 10, LONG_TIMEOUT);

    cluster.loop.runFor(10 * MILLI);

    assertThat(call.assertExact().getDecoder()).isEqualTo(decoder);
  }

  @Test
  void aTrapDrawsEvenAShortDecodingToANode() {
    cluster =
        new FakeCluster(
            FakeCluster.twoOfThree(8), 3, 1, 1 << 30, Emulator.NONE, DecodingTrip.USUAL);
    cluster.allWorkIn(0);
    assertThat(cluster.ask(AT_EDGE).assertExact().getDecoder()).isZero();

    CompletableFuture<String> trap = cluster.core.catchDecoder();
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(100 * MILLI);

    assertThat(trap).isCompleted();
    call.assertExact();
  }

  @Test
  void behindCrawlingLinksAloneTheCoordinatorDecodes() {
    cluster.nodes.forEach(node -> node.nanosPerByte = CRAWLING);
    cluster.allWorkIn(0);
    Call call = cluster.ask(AT_EDGE, 10, LONG_TIMEOUT);
    cluster.loop.runFor(10_000 * MILLI);
    assertThat(call.assertExact().getDecodeNanos()).isZero();
    assertThat(decodeOrders()).containsOnly(0);
  }

  @Test
  void aLargeXIsSentOnceHoweverLongItTakes() {
    cluster = new FakeCluster(FakeCluster.uncoded(2, 2), 100_000, 1, 1 << 30, Emulator.NONE);
    cluster.nodes.forEach(node -> node.nanosPerByte = CRAWLING);
    cluster.allWorkIn(0);
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(10_000 * MILLI);
    call.assertExact();
    assertThat(call.tookNanos).isBetween(3200 * MILLI, 3500 * MILLI);
    assertThat(cluster.node(0).work).hasSize(1);
  }

  @Test
  void aCrawlingLinkHoldsUpNobodyAndDoesNotFill() {
    cluster = new FakeCluster(FakeCluster.twoOfThree(8), 100_000, 1, 1 << 30, Emulator.NONE);
    cluster.node(2).nanosPerByte = CRAWLING;
    cluster.allWorkIn(MILLI);
    for (int i = 0; i < 20; i++) {
      Call call = cluster.ask(AT_EDGE);
      cluster.loop.runFor(10 * MILLI);
      call.assertExact();
    }
    cluster.loop.runFor(60_000 * MILLI);
    assertThat(cluster.node(2).receivedBytes).as("less than one X of 20").isLessThan(400_000);
    assertThat(cluster.states()).containsOnly("ready");
  }
}
