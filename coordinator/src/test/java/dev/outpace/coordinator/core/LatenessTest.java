package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Terms;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which nodes the status and the metrics show as late. */
class LatenessTest {
  private FakeCluster cluster = new FakeCluster(FakeCluster.twoOfThree(8));
  private Terms terms = Terms.getDefaultInstance();

  /** Four nodes, each with 100 rows of its own and a copy of a neighbour's. */
  private void replicate(String policy) {
    boolean hedged = policy.equals("hedged");
    cluster =
        new FakeCluster(
            new Design(
                hedged ? "hedged" : "replication",
                400,
                4,
                new IdentitySpec(400),
                new CyclicLayout(200),
                new CountsRule(400, 400, false),
                hedged ? new Hedge(100, 80 * MILLI) : null));
    terms = Terms.newBuilder().setPolicy(hedged ? "" : policy).build();
  }

  @ParameterizedTest
  @CsvSource({"all, 1", "all, 50", "quotas, 1", "quotas, 50", "hedged, 1", "hedged, 50"})
  void onlyAStalledNodeIsLateAndOnlyUntilItRecovers(String policy, long workMillis) {
    replicate(policy);
    cluster.allWorkIn(workMillis * MILLI);
    run(20);
    assertThat(shares()).containsOnly(0.0);

    cluster.node(1).workNanos = FakeNode.NEVER;
    run(20);
    assertThat(shares()).containsExactly(0.0, 1.0, 0.0, 0.0);

    cluster.allWorkIn(workMillis * MILLI);
    run(10);
    assertThat(shares()).containsExactly(0.0, 0.5, 0.0, 0.0);
    run(10);
    assertThat(shares()).containsOnly(0.0);
  }

  /** Its products reach the coordinator just after each stop, where the fault must hold too. */
  @Test
  void aSlowedNodeIsLateEvenIfNoBatchWaitsForIt() {
    cluster.allWorkIn(MILLI);
    cluster.node(2).workNanos = 0;
    cluster.node(2).nanosPerByte = 30_000;
    run(20);
    assertThat(shares()).containsOnly(0.0);

    Fault.Builder slow = Fault.newBuilder().setKind(Fault.Kind.SLOW).setNode("edge-3");
    cluster.core.inject(slow.setDelayNanos(200 * MILLI).build());
    run(20);

    assertThat(shares()).containsExactly(0.0, 0.0, 1.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"all", "quotas", "hedged"})
  void aDeadNodeIsLateAtOnce(String policy) {
    replicate(policy);
    cluster.allWorkIn(MILLI);
    cluster.node(3).die();

    run(1);

    assertThat(shares()).containsExactly(0.0, 0.0, 0.0, 1.0);
  }

  @Test
  void aNodeThatQuotasLeaveOutIsLateOnlyWhileItIsCutOff() {
    terms = Terms.newBuilder().setPolicy("quotas").build();
    cluster.allWorkIn(MILLI);
    run(1);
    assertThat(cluster.node(2).work).isEmpty();

    cluster.core.inject(Fault.newBuilder().setKind(Fault.Kind.PARTITION).setNode("edge-3").build());
    run(22);
    assertThat(shares()).containsExactly(0.0, 0.0, 1.0);

    cluster.core.inject(Fault.newBuilder().setKind(Fault.Kind.HEAL).build());
    run(20);
    assertThat(shares()).containsOnly(0.0);
  }

  @Test
  void aNodeThatMostShortBatchesDoWithoutIsNotLate() {
    cluster.allWorkIn(MILLI);
    for (int round = 0; round < 5; round++) {
      cluster.node(2).workNanos = 3 * MILLI;
      run(7);
      cluster.node(2).workNanos = MILLI;
      run(1);
    }

    assertThat(shares()).containsOnly(0.0);
    assertThat(batches("edge-3", "on_time")).isEqualTo(40);
  }

  @ParameterizedTest
  @CsvSource({"1, 8, 0", "50, 100, 0", "1, 15, 1", "50, 120, 1"})
  void lateIsOverTwiceTheUsualTimeAndTenMilliseconds(long usual, long slowest, double share) {
    cluster = new FakeCluster(FakeCluster.uncoded(30, 3));
    cluster.allWorkIn(usual * MILLI);
    cluster.node(0).workNanos = slowest * MILLI;

    run(3);

    assertThat(shares()).containsExactly(share, 0.0, 0.0);
    assertThat(batches("edge-1", "late")).isEqualTo(3 * share);
    assertThat(cluster.metrics.get("outpace.node.late.share").tag("node", "edge-1").gauge().value())
        .isEqualTo(share);
    assertThat(cluster.metrics.get("outpace.node.products").functionCounters())
        .hasSize(3)
        .allSatisfy(counter -> assertThat(counter.count()).isEqualTo(30));
  }

  private void run(int batches) {
    for (int i = 0; i < batches; i++) {
      Call call = cluster.ask(terms);
      cluster.loop.runFor(400 * MILLI);
      call.assertExact();
    }
  }

  private List<Double> shares() {
    return cluster.core.edges().stream().map(EdgeStatus::getLateShare).toList();
  }

  private double batches(String node, String outcome) {
    return cluster
        .metrics
        .get("outpace.node.batches")
        .tags("node", node, "outcome", outcome)
        .functionCounter()
        .count();
  }
}
