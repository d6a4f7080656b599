package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static dev.outpace.coordinator.core.FakeCluster.AT_USER;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.DecodableRule;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.ListedLayout;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.WholeNodesRule;
import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.v1.Terms;
import dev.outpace.v1.Trace;
import io.grpc.Status;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A code that is not MDS, with blocks a and b of 100 rows, on queues of different lengths: the
 * nodes hold (a, 2a), (3a), (b, a + b) and nothing.
 */
class RankTest {
  private FakeCluster cluster;

  private void start(StopRule rule) {
    Generator generator =
        Generator.of(
            new int[] {1, 0},
            new int[] {2, 0},
            new int[] {3, 0},
            new int[] {0, 1},
            new int[] {1, 1});
    Layout queues = new ListedLayout(new int[][] {{0, 1}, {2}, {3, 4}, {}});
    cluster =
        new FakeCluster(
            new Design("mine", 200, 4, new GeneratorSpec(generator, 100), queues, rule, null));
  }

  static Stream<Arguments> rulesAndSites() {
    return Stream.of(new CountsRule(2, 2, true), new WholeNodesRule(1), new DecodableRule())
        .flatMap(rule -> Stream.of(Arguments.of(rule, AT_EDGE), Arguments.of(rule, AT_USER)));
  }

  @ParameterizedTest
  @MethodSource("rulesAndSites")
  void collectsMoreUntilTheBlocksDecode(StopRule rule, Terms terms) {
    start(rule);
    Call call = cluster.ask(terms);
    cluster.node(0).finish();
    cluster.node(1).finish();
    assertThat(call.answer).isNull();
    cluster.node(2).sendUpTo(100);
    assertThat(call.assertExact().getUsedRows()).isEqualTo(400);
    assertThat(cluster.node(3).work).isEmpty();
    cluster.heartbeat();
    assertThat(cluster.states()).containsOnly("ready");
    assertThat(cluster.nodes).noneMatch(FakeNode::working);
  }

  @ParameterizedTest
  @MethodSource("rulesAndSites")
  void failsOnceTheNodesThatAreLeftCannotDecode(StopRule rule, Terms terms) {
    start(rule);
    cluster.node(3).die();
    Call call = cluster.ask(terms);
    cluster.node(0).finish();
    cluster.node(1).finish();
    assertThat(call.answer).isNull();
    cluster.node(2).die();
    call.assertFailed(Status.Code.UNAVAILABLE, "'m': edge-3 is disconnected;");
  }

  @ParameterizedTest
  @MethodSource("rulesAndSites")
  void wrongProductsAreCaughtOnTheWay(StopRule rule, Terms terms) {
    start(rule);
    cluster.node(1).corruptsProducts = true;
    Call call = cluster.ask(terms);
    cluster.node(1).finish();
    cluster.node(2).sendUpTo(100);
    assertThat(call.answer).isNull();
    cluster.node(0).finish();
    cluster.node(2).finish();
    call.assertExact();
    assertThat(cluster.states()).containsExactly("ready", "quarantined", "ready", "ready");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nodesWorkOnThroughASlowRankTest(boolean atUser) {
    start(new DecodableRule());
    Call call = cluster.ask(atUser ? AT_USER : AT_EDGE);
    cluster.loop.calculationNanos = 5 * MILLI;
    cluster.node(0).finish();
    cluster.loop.runFor(MILLI);
    cluster.node(2).sendUpTo(100);
    cluster.loop.runFor(3 * MILLI);
    assertThat(cluster.nodes).allMatch(node -> node.stops.isEmpty());
    cluster.loop.runFor(100 * MILLI);
    call.assertExact();
    assertThat(cluster.nodes).allMatch(node -> node.work.size() <= 1);
  }

  @Test
  void aNodeThatCallsGoodBlocksUndecodableIsCaught() {
    start(new DecodableRule());
    cluster.node(0).die();
    cluster.node(1).die();
    cluster.node(2).deniesDecoding = true;
    Call call = cluster.ask(AT_EDGE);
    cluster.node(2).finish();
    assertThat(call.assertExact().getDecoder()).isZero();
    assertThat(cluster.core.edges().get(2).getDetail()).contains("failed to decode");
  }

  /** The code is cheap from 438 symbols on, and every calculation takes 2 ms. */
  @Test
  void aRatelessAnswerIsPlannedAheadDecodedEarlyAndHeldUntilTheStop() {
    LtSpec code = new LtSpec(300, 1600, 30, 0.05, 1);
    Design design =
        new Design(
            "rateless-ir",
            300,
            2,
            code,
            new CyclicLayout(800),
            new CountsRule(1000, 1000, false),
            null);
    cluster = new FakeCluster(design, 3, 1, 1 << 30, Emulator.NONE, DecodingTrip.USUAL);
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.calculationNanos = 2 * MILLI;

    cluster.node(0).sendUpTo(100);
    assertThat(cluster.loop.offloaded).as("the plan").isOne();
    cluster.loop.runFor(9 * MILLI);
    cluster.node(0).finish();
    cluster.loop.runFor(9 * MILLI);
    assertThat(call.answer).isNull();
    assertThat(cluster.nodes).allMatch(FakeNode::working);
    cluster.loop.calculationNanos = 0;
    cluster.node(1).sendUpTo(200);

    Trace trace = call.assertExact();
    assertThat(trace.getUsedRows()).isEqualTo(500);
    assertThat(trace.getDecodeNanos()).isZero();
  }
}
