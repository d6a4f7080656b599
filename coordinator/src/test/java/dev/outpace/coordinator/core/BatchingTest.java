package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static dev.outpace.coordinator.core.FakeCluster.AT_USER;
import static dev.outpace.coordinator.core.FakeCluster.LONG_TIMEOUT;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.coordinator.core.batch.Batching;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.v1.EmulatedLink;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Packed;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BatchingTest {
  private FakeCluster cluster = withHeap(1 << 30);

  private static FakeCluster withHeap(long bytes) {
    FakeCluster cluster = new FakeCluster(FakeCluster.twoOfThree(200), 3, 4, bytes, Emulator.NONE);
    cluster.allWorkIn(0);
    return cluster;
  }

  private static Terms group(long id, int vectors) {
    return Terms.newBuilder().setGroup(id).setGroupVectors(vectors).build();
  }

  private List<Call> ask(Terms terms, int queries) {
    return Stream.generate(() -> cluster.ask(terms)).limit(queries).toList();
  }

  private static List<Integer> widths(List<Call> calls) {
    return calls.stream().map(call -> call.assertExact().getVectors()).toList();
  }

  @Test
  void aBatchClosesWhenFullOrAfterItsWindow() {
    List<Call> calls = ask(AT_EDGE, 5);
    Call otherTerms = cluster.ask(AT_USER);
    cluster.loop.runFor(10 * MILLI);
    assertThat(widths(calls)).containsExactly(4, 4, 4, 4, 1);
    assertThat(calls.get(0).tookNanos).isZero();
    assertThat(calls.get(4).tookNanos).isEqualTo(FakeCluster.WINDOW_NANOS);
    assertThat(otherTerms.assertExact().getVectors()).isEqualTo(1);
  }

  @Test
  void byDefaultALoneQueryStartsAtOnceAndThoseBehindItShareABatch() {
    cluster = eager();
    cluster.allWorkIn(10 * MILLI);
    Call first = cluster.ask(AT_EDGE);
    cluster.loop.runFor(3 * MILLI);
    List<Call> behind = ask(AT_EDGE, 30);
    cluster.loop.runFor(30 * MILLI);

    assertThat(first.tookNanos).isEqualTo(10 * MILLI);
    assertThat(widths(behind)).containsOnly(30);
    assertThat(behind.get(0).tookNanos).isEqualTo(17 * MILLI);
  }

  @Test
  void aBatchThatIsStuckHoldsUpTheNextOnlyBriefly() {
    cluster = eager();
    cluster.allWorkIn(FakeNode.NEVER);
    cluster.ask(AT_EDGE);
    cluster.loop.runFor(MILLI);
    cluster.allWorkIn(0);
    Call next = cluster.ask(AT_EDGE);
    cluster.loop.runFor(100 * MILLI);

    next.assertExact();
    assertThat(next.tookNanos).isEqualTo(Batching.EAGER.windowNanos());
  }

  private static FakeCluster eager() {
    return new FakeCluster(
        FakeCluster.twoOfThree(200), 3, FakeCluster.EAGER, 1 << 30, Emulator.NONE);
  }

  @Test
  void tenUsersOfAGroupShareOneBatchWithoutLeavingTheLoop() {
    List<Call> first = new ArrayList<>();
    List<Call> second = new ArrayList<>();
    for (int user = 0; user < 10; user++) {
      cluster.loop.runFor(5 * MILLI);
      first.add(cluster.ask(group(1, 10)));
      second.add(cluster.ask(group(2, 10)));
    }
    assertThat(widths(first)).containsOnly(10);
    assertThat(widths(second)).containsOnly(10);
    assertThat(cluster.node(0).work).hasSize(2);
    assertThat(cluster.loop.offloaded).isZero();
  }

  @Test
  void aGroupWaitsASecondForAMemberThatNeverComes() {
    List<Call> calls = ask(group(1, 10), 9);
    cluster.loop.runFor(1000 * MILLI);
    assertThat(widths(calls)).containsOnly(9);
    assertThat(calls.get(0).tookNanos).isEqualTo(1000 * MILLI);
  }

  @Test
  void aGroupTooWideForMemoryGoesInPartsWithoutWaiting() {
    cluster = withHeap(10_000 + 2 * cluster.model.onCoordinator().bytes(4));
    assertThat(cluster.core.describe(cluster.model).getMaxVectors()).isEqualTo(4);
    List<Call> calls = ask(group(1, 10), 10);
    cluster.loop.runFor(10 * MILLI);
    assertThat(widths(calls)).hasSize(10).allMatch(width -> width > 1 && width <= 4);
  }

  @Test
  void aMalformedQueryCostsItsGroupNothing() {
    Call good = cluster.ask(group(1, 2));
    byte[] outsideTheField = new byte[12];
    Arrays.fill(outsideTheField, (byte) -1);
    Packed.Builder x = Packed.newBuilder().setRows(1).setCols(3);
    cluster
        .askRaw(x.setEntries(ByteString.copyFrom(outsideTheField)).build(), group(1, 2))
        .assertFailed(Status.Code.INVALID_ARGUMENT, "not a residue");
    good.assertExact();
  }

  @Test
  void wrongQueriesAreRefusedWithTheirCause() {
    Packed.Builder x = Packed.newBuilder().setRows(1).setCols(3);
    cluster.askRaw(x.build(), AT_EDGE).assertFailed(Status.Code.INVALID_ARGUMENT, "0 bytes");
    cluster
        .askRaw(x.setCols(2).build(), AT_EDGE)
        .assertFailed(Status.Code.INVALID_ARGUMENT, "has 3 columns");
    cluster
        .ask(AT_EDGE, 1025, LONG_TIMEOUT)
        .assertFailed(Status.Code.INVALID_ARGUMENT, "from 1 to 1024");
    for (double bits : new double[] {-1, Double.NaN, 1e-9}) {
      EmulatedLink link = EmulatedLink.newBuilder().setBitsPerSecond(bits).build();
      Emulation.Builder emulation = Emulation.newBuilder().addAllLinks(List.of(link, link, link));
      cluster
          .ask(Terms.newBuilder().setEmulation(emulation).build())
          .assertFailed(Status.Code.INVALID_ARGUMENT, "links are malformed");
    }
    assertThat(cluster.core.idle()).isTrue();
  }
}
