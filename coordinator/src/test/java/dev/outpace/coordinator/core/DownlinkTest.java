package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import dev.outpace.v1.Trace;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The emulated downlink, and the times in a trace. */
class DownlinkTest {
  /** By equation (8), 400 rows to one user take 400 transmissions: 10 ms. */
  private static final Terms TEN_MILLIS = downlink(25_000);

  private final FakeCluster cluster = new FakeCluster(FakeCluster.twoOfThree(200));

  private static Terms downlink(double transmissionNanos) {
    return Terms.newBuilder()
        .setEmulation(Emulation.newBuilder().setTransmissionNanos(transmissionNanos))
        .build();
  }

  @Test
  void sendsOneBatchAtATime() {
    cluster.allWorkIn(MILLI);
    List<Call> calls = Stream.generate(() -> cluster.ask(TEN_MILLIS)).limit(3).toList();
    cluster.loop.runFor(100 * MILLI);
    for (int i = 0; i < 3; i++) {
      Trace trace = calls.get(i).assertExact();
      assertThat(calls.get(i).tookNanos).isEqualTo((11 + 10 * i) * MILLI);
      assertThat(trace.getDownlinkNanos()).isEqualTo(10 * MILLI);
      assertThat(trace.getDownlinkWaitNanos()).isEqualTo(10 * MILLI * i);
    }
  }

  @Test
  void servesInOrderOfReadinessAndLetsPlainBatchesPass() {
    cluster.allWorkIn(5 * MILLI);
    Call slow = cluster.ask(TEN_MILLIS);
    cluster.allWorkIn(MILLI);
    Call quick = cluster.ask(TEN_MILLIS);
    cluster.allWorkIn(6 * MILLI);
    Call plain = cluster.ask(FakeCluster.AT_EDGE);
    cluster.loop.runFor(100 * MILLI);
    assertThat(List.of(quick.tookNanos, slow.tookNanos, plain.tookNanos))
        .containsExactly(11 * MILLI, 21 * MILLI, 6 * MILLI);
  }

  @Test
  void aBatchThatTimesOutGivesUpItsTurn() {
    cluster.allWorkIn(MILLI);
    Call sending = cluster.ask(downlink(5_000_000), 1, 20 * MILLI);
    Call waiting = cluster.ask(downlink(5_000_000), 1, 10 * MILLI);
    Call last = cluster.ask(TEN_MILLIS);
    cluster.loop.runFor(100 * MILLI);
    sending.assertFailed(Status.Code.DEADLINE_EXCEEDED, "emulated downlink");
    waiting.assertFailed(Status.Code.DEADLINE_EXCEEDED, "emulated downlink");
    assertThat(last.tookNanos).isEqualTo(sending.tookNanos + 10 * MILLI);
  }

  @Test
  void overloadStaysWithinCapacityAndEndsCleanly() {
    cluster.allWorkIn(MILLI);
    List<Call> calls = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      calls.add(cluster.ask(TEN_MILLIS, 1, 1000 * MILLI));
      cluster.loop.runFor(MILLI);
    }
    cluster.loop.runFor(2000 * MILLI);
    List<Long> answeredAt =
        calls.stream()
            .filter(call -> call.answer.hasY())
            .map(call -> call.sentNanos + call.tookNanos)
            .toList();
    assertThat(answeredAt).hasSizeGreaterThan(90);
    for (int i = 1; i < answeredAt.size(); i++) {
      assertThat(answeredAt.get(i) - answeredAt.get(i - 1)).isGreaterThanOrEqualTo(10 * MILLI);
    }
    assertThat(calls.stream().map(call -> call.answer.getFailure().getCode()).distinct())
        .containsExactlyInAnyOrder(
            0, Status.Code.DEADLINE_EXCEEDED.value(), Status.Code.RESOURCE_EXHAUSTED.value());
    assertThat(cluster.core.idle()).isTrue();
    assertThat(cluster.core.memory().reserved()).isZero();
  }

  /** With every calculation at 1 ms: gathering, then the node's 3 ms, then checking and packing. */
  @ParameterizedTest
  @CsvSource({"0, 6, 0", "1250, 5.5, 0.5", "25000, 4, 1"})
  void theCheckCountsAsDecodingUnlessTheDownlinkHidesIt(
      double transmissionNanos, double decodeMillis, double hiddenMillis) {
    cluster.loop.calculationNanos = MILLI;
    cluster.allWorkIn(7 * MILLI);
    cluster.nodes.forEach(node -> node.decodeNanos = 3 * MILLI);
    cluster.nodes.forEach(node -> node.queueNanos = 2 * MILLI);
    Call call = cluster.ask(downlink(transmissionNanos));
    cluster.loop.runFor(100 * MILLI);
    Trace trace = call.assertExact();
    assertThat(trace.getQueueNanos()).isEqualTo(2 * MILLI);
    assertThat(trace.getComputeNanos()).isEqualTo(5 * MILLI);
    assertThat(trace.getDecodeNanos()).isEqualTo((long) (decodeMillis * MILLI));
    assertThat(trace.getHiddenDecodeNanos()).isEqualTo((long) (hiddenMillis * MILLI));
    assertThat(trace.getAlgorithm()).isEqualTo("interpolation");
    assertThat(phases(trace)).isEqualTo(call.tookNanos);
  }

  @Test
  void timeOnLinksIsAPhaseOfItsOwn() {
    List<EmulatedLink> clusterLinks = links(5 * MILLI);
    Emulator withLinks =
        new Emulator() {
          @Override
          public Emulation next(Model model, int vectors) {
            return Emulation.getDefaultInstance();
          }

          @Override
          public List<EmulatedLink> links() {
            return clusterLinks;
          }
        };
    FakeCluster linked = new FakeCluster(FakeCluster.twoOfThree(200), 3, 1, 1 << 30, withLinks);
    linked.allWorkIn(7 * MILLI);
    linked.nodes.forEach(node -> node.decodeNanos = 3 * MILLI);
    Terms ownLinks =
        Terms.newBuilder()
            .setEmulation(Emulation.newBuilder().addAllLinks(links(40 * MILLI)))
            .build();
    Map<Terms, Long> linkMillis =
        Map.of(FakeCluster.AT_EDGE, 20L, FakeCluster.AT_USER, 10L, TEN_MILLIS, 20L, ownLinks, 160L);
    linkMillis.forEach(
        (terms, millis) -> {
          Call call = linked.ask(terms);
          linked.loop.runFor(500 * MILLI);
          Trace trace = call.assertExact();
          assertThat(trace.getLinkNanos()).isEqualTo(millis * MILLI);
          assertThat(trace.getComputeNanos()).isEqualTo(7 * MILLI);
          assertThat(trace.getDecodeNanos()).isEqualTo(terms.getDecodeAtUser() ? 0 : 3 * MILLI);
          assertThat(phases(trace)).isEqualTo(call.tookNanos);
        });
    assertThat(linked.metrics.counter("outpace.decoders.replaced").count()).isZero();
  }

  private static List<EmulatedLink> links(long delayNanos) {
    EmulatedLink link = EmulatedLink.newBuilder().setDelayNanos(delayNanos).build();
    return List.of(link, link, link);
  }

  private static long phases(Trace trace) {
    return trace.getBatchingNanos()
        + trace.getQueueNanos()
        + trace.getComputeNanos()
        + trace.getLinkNanos()
        + trace.getDecodeNanos()
        + trace.getDownlinkWaitNanos()
        + trace.getDownlinkNanos();
  }
}
