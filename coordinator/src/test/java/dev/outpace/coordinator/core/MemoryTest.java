package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static dev.outpace.coordinator.core.FakeCluster.AT_USER;
import static dev.outpace.coordinator.core.FakeCluster.LONG_TIMEOUT;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.v1.Description;
import io.grpc.Status;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** W is 400 x 20,000, so a vector takes 80 kB, and the model's checks take 640 kB. */
class MemoryTest {
  private static final int COLS = 20_000;

  private static FakeCluster withHeap(long bytes) {
    FakeCluster cluster =
        new FakeCluster(FakeCluster.twoOfThree(200), COLS, 1, bytes, Emulator.NONE);
    cluster.allWorkIn(10 * MILLI);
    return cluster;
  }

  @Test
  void theFirstQueryIsHeldToTheBudgetToo() {
    FakeCluster cluster = withHeap(4_000_000);
    assertThat(cluster.core.memory().room()).isBetween(3_350_000L, 3_360_000L);
    Description description = cluster.core.describe(cluster.model);
    assertThat(description.getMaxVectors()).isEqualTo(5);
    assertThat(description.getVectorsInFlight()).isEqualTo(5);
    cluster.ask(AT_EDGE, 11, LONG_TIMEOUT).assertFailed(Status.Code.ABORTED, "for 5 vectors");
    assertThat(cluster.node(0).work).isEmpty();
  }

  @Test
  void onlyAVectorThatCannotFitAloneIsRefused() {
    FakeCluster tight = withHeap(1_000_000);
    Call call = tight.ask(AT_EDGE);
    tight.loop.runFor(20 * MILLI);
    call.assertExact();
    withHeap(900_000).ask(AT_EDGE).assertFailed(Status.Code.RESOURCE_EXHAUSTED, "raise -Xmx");
  }

  @Test
  void queriesWaitTheirTurnForMemoryUntilTooManyDo() {
    FakeCluster cluster = withHeap(4_000_000);
    List<Call> calls =
        Stream.generate(() -> cluster.ask(AT_EDGE, 4, LONG_TIMEOUT)).limit(4).toList();
    calls.get(3).assertFailed(Status.Code.RESOURCE_EXHAUSTED, "The cluster is full");
    for (int turn = 0; turn < 3; turn++) {
      assertThat(cluster.node(0).work).hasSize(turn + 1);
      cluster.loop.runFor(11 * MILLI);
      calls.get(turn).assertExact();
    }
    assertThat(cluster.core.memory().reserved()).isZero();
  }

  @Test
  void aQueryDoesNotWaitForMemoryThatNoOtherQueryHolds() {
    FakeCluster cluster = withHeap(4_000_000);
    MemoryBudget memory = cluster.core.memory();
    long heldByCalls = memory.room() - 100_000;
    assertThat(memory.tryReserveRoom(heldByCalls)).isTrue();
    Call call = cluster.ask(AT_EDGE);
    memory.release(heldByCalls);
    call.assertFailed(Status.Code.RESOURCE_EXHAUSTED, "The cluster is full");
  }

  @Test
  void aWaitingQueryTimesOutWithItsCause() {
    FakeCluster cluster = withHeap(4_000_000);
    cluster.ask(AT_EDGE, 4, LONG_TIMEOUT);
    Call late = cluster.ask(AT_EDGE, 4, 5 * MILLI);
    cluster.loop.runFor(20 * MILLI);
    late.assertFailed(Status.Code.DEADLINE_EXCEEDED, "earlier requests held the memory");
    assertThat(cluster.core.memory().reserved()).isZero();
  }

  @Test
  void aTimedOutRequestKeepsItsMemoryUntilItsTasksHaveEnded() {
    FakeCluster cluster = withHeap(4_000_000);
    Call call = cluster.ask(AT_USER, 4, 20 * MILLI);
    long reserved = cluster.core.memory().reserved();
    cluster.loop.calculationNanos = MILLI;
    cluster.loop.occupyWorkers();
    cluster.heartbeat();
    call.assertFailed(Status.Code.DEADLINE_EXCEEDED, "the coordinator was decoding");
    assertThat(cluster.core.memory().reserved()).isEqualTo(reserved).isPositive();
    assertThat(cluster.core.idle()).isFalse();
    cluster.loop.freeWorkers();
    assertThat(cluster.core.memory().reserved()).isZero();
  }

  @Test
  void batchesFitTheSmallestNode() {
    FakeCluster cluster = withHeap(1 << 30);
    cluster.node(1).memoryBytes = 2 * cluster.model.onNode(1).bytes(3);
    cluster.heartbeat();
    assertThat(cluster.core.describe(cluster.model).getMaxVectors()).isEqualTo(3);
    cluster.ask(AT_EDGE, 3, LONG_TIMEOUT);
    Call second = cluster.ask(AT_EDGE, 3, LONG_TIMEOUT);
    assertThat(cluster.node(1).work).hasSize(1);
    cluster.loop.runFor(30 * MILLI);
    second.assertExact();
  }

  @Test
  void aNodeWithoutRoomForOneVectorIsLeftOut() {
    FakeCluster cluster = withHeap(1 << 30);
    cluster.node(1).memoryBytes = 1000;
    cluster.heartbeat();
    Call call = cluster.ask(AT_EDGE, 2, LONG_TIMEOUT);
    cluster.loop.runFor(20 * MILLI);
    call.assertExact();
    assertThat(cluster.node(1).work).isEmpty();
    cluster.node(2).die();
    cluster.ask(AT_EDGE).assertFailed(Status.Code.UNAVAILABLE, "edge-2 has too little memory");
  }

  @Test
  void theCoordinatorDecodesWhatNoNodeHasRoomFor() {
    FakeCluster cluster = withHeap(1 << 30);
    cluster.nodes.forEach(node -> node.memoryBytes = cluster.model.onNode(0).bytes(1) + 1);
    cluster.heartbeat();
    Call call = cluster.ask(AT_EDGE);
    cluster.loop.runFor(10 * MILLI);
    assertThat(call.assertExact().getDecoder()).isZero();
  }

  /** An LT code whose decoding takes more than a batch's products do, and nodes that cannot. */
  private static FakeCluster ratelessWithRoom(double decodings) {
    LtSpec code = new LtSpec(3000, 4000, 30, 0.05, 1);
    StopRule rule = new CountsRule(4000, 4000, false);
    Design design = new Design("rateless-ir", 3000, 2, code, new CyclicLayout(2000), rule, null);
    FakeCluster roomy = new FakeCluster(design);
    long decoding = code.effort(Arithmetic.PRIME, 4000, 1).bytes();
    long heap =
        (1 << 30)
            - roomy.core.memory().room()
            + 2 * roomy.model.onCoordinator().bytes(1)
            + (long) (decodings * (double) decoding);
    FakeCluster cluster = new FakeCluster(design, 3, 1, heap, Emulator.NONE);
    cluster.nodes.forEach(node -> node.memoryBytes = 4 * cluster.model.onNode(0).bytes(1));
    cluster.heartbeat();
    cluster.allWorkIn(0);
    return cluster;
  }

  @Test
  void usersMayDecodeWhatNoOtherProcessHasRoomFor() {
    FakeCluster cluster = ratelessWithRoom(0);
    cluster.ask(AT_USER).assertExact();
    cluster.heartbeat();
    Call atEdge = cluster.ask(AT_EDGE);
    cluster.heartbeat();
    atEdge.assertFailed(Status.Code.RESOURCE_EXHAUSTED, "Decoding 'm' takes");
    assertThat(cluster.core.memory().reserved()).isZero();
  }

  @Test
  void decodingsInTheCoordinatorTakeTurnsForMemory() {
    FakeCluster cluster = ratelessWithRoom(1.2);
    cluster.loop.calculationNanos = 10 * MILLI;
    Call first = cluster.ask(AT_EDGE);
    Call second = cluster.ask(AT_EDGE);
    cluster.heartbeat();
    first.assertExact();
    second.assertExact();
    assertThat(second.tookNanos - first.tookNanos).isBetween(10 * MILLI, 15 * MILLI);
    assertThat(cluster.core.memory().reserved()).isZero();
  }

  @Test
  void everyStepOfALargeBatchLeavesTheLoop() {
    FakeCluster cluster =
        new FakeCluster(FakeCluster.uncoded(60_000, 2), 2, 24, 1 << 30, Emulator.NONE);
    cluster.allWorkIn(0);
    Call call = cluster.ask(AT_USER, 24, LONG_TIMEOUT);
    call.assertExact();
    assertThat(cluster.loop.offloaded).as("gathering, checking and packing").isEqualTo(3);

    FakeCluster wide =
        new FakeCluster(FakeCluster.uncoded(2, 2), 300_000, 4, 1 << 30, Emulator.NONE);
    wide.ask(AT_USER, 2, LONG_TIMEOUT);
    wide.ask(AT_USER, 2, LONG_TIMEOUT);
    assertThat(wide.loop.offloaded).as("unpacking twice, and stacking").isEqualTo(3);
  }
}
