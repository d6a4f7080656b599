package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.LONG_TIMEOUT;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.FakeCluster.Call;
import dev.outpace.coordinator.core.batch.Emulator;
import dev.outpace.v1.Terms;
import io.grpc.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Three nodes at full speed, each with 12 of 36 blocks, of which any 12 decode. */
class QuotaTest {
  private static final int BLOCK = 400;
  private static final int VECTORS = 8;

  private static final Terms QUOTAS = Terms.newBuilder().setPolicy("quotas").build();

  private final FakeCluster cluster = cluster(new BlocksSpec(12, 36, BLOCK), 12, 12);

  private static FakeCluster cluster(CodeSpec code, int queue, int needed) {
    Design design =
        new Design(
            "mine",
            12 * BLOCK,
            3,
            code,
            new CyclicLayout(queue),
            new CountsRule(needed, needed, true),
            null);
    return new FakeCluster(design, 2000, VECTORS, 1L << 30, Emulator.NONE);
  }

  private static List<Integer> limits(FakeCluster cluster) {
    return cluster.nodes.stream()
        .map(node -> node.work.get(node.work.size() - 1).order().getLimitRows() / BLOCK)
        .toList();
  }

  @Test
  void nodesThatKeepUpComputeNothingInVain() {
    Call call = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    cluster.nodes.forEach(node -> node.sendUpTo(3 * BLOCK));
    cluster.nodes.forEach(FakeNode::finish);

    assertThat(limits(cluster)).containsExactly(4, 4, 4);
    assertThat(call.assertExact().getUsedRows()).isEqualTo(12 * BLOCK);
  }

  @Test
  void laterBatchesDoNotWaitForALaggardAndNoticeThatItHasRecovered() {
    for (int time = 0; time < 2; time++) {
      Call found = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
      assertThat(limits(cluster)).containsExactly(4, 4, 4);
      cluster.loop.runFor(20 * MILLI);
      List.of(1, 0, 0, 1).forEach(node -> cluster.node(node).finish());
      found.assertExact();
    }

    Call remembered = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    assertThat(limits(cluster)).containsExactly(6, 6, 6);
    cluster.loop.runFor(20 * MILLI);
    List.of(0, 1).forEach(node -> cluster.node(node).finish());
    remembered.assertExact();

    Call recovering = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    assertThat(limits(cluster)).containsExactly(6, 6, 6);
    cluster.loop.runFor(20 * MILLI);
    List.of(2, 0).forEach(node -> cluster.node(node).finish());
    recovering.assertExact();

    cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    assertThat(limits(cluster)).containsExactly(4, 4, 4);
  }

  @Test
  void aNodeThatWasSlowIsCountedOnByItsSpeed() {
    for (int time = 0; time < 2; time++) {
      cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
      cluster.loop.runFor(20 * MILLI);
      cluster.node(2).sendUpTo(2 * BLOCK);
      List.of(0, 1).forEach(node -> cluster.node(node).finish());
      cluster.loop.runFor(5 * MILLI);
      List.of(0, 1).forEach(node -> cluster.node(node).finish());
    }

    cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    assertThat(limits(cluster)).containsExactly(5, 5, 5);
  }

  @Test
  void aSilentNodesShareIsDealtToTheOthers() {
    Call call = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    cluster.loop.runFor(20 * MILLI);
    cluster.node(1).finish();
    assertThat(limits(cluster)).containsExactly(4, 4, 4);

    cluster.node(0).finish();
    assertThat(limits(cluster)).containsExactly(6, 6, 4);
    cluster.node(0).finish();
    cluster.node(1).finish();
    call.assertExact();
  }

  @Test
  void aNodeThatFallsSilentLateIsWaitedForOnlyBriefly() {
    Call call = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    cluster.loop.runFor(20 * MILLI);
    cluster.nodes.forEach(node -> node.sendUpTo(3 * BLOCK));
    cluster.node(0).finish();
    cluster.node(1).finish();
    cluster.loop.runFor(4 * MILLI);
    assertThat(limits(cluster)).containsExactly(4, 4, 4);

    cluster.loop.runFor(2 * MILLI);
    assertThat(limits(cluster)).containsExactly(5, 4, 4);
    cluster.node(0).finish();
    call.assertExact();
  }

  @Test
  void aLoneNodeGoesOnWhenAllOthersAreSilent() {
    Call call = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    cluster.node(0).finish();
    cluster.loop.runFor(5 * MILLI);

    assertThat(limits(cluster)).containsExactly(12, 4, 4);
    cluster.node(0).finish();
    call.assertExact();
  }

  @Test
  void aNodeThatSendsSteadilyButSlowlyIsHelped() {
    Call call = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    cluster.loop.runFor(20 * MILLI);
    cluster.node(2).sendUpTo(BLOCK);
    cluster.node(0).finish();
    cluster.node(1).finish();
    cluster.loop.runFor(3 * MILLI);
    cluster.node(2).sendUpTo(2 * BLOCK);
    cluster.loop.runFor(3 * MILLI);

    assertThat(limits(cluster)).containsExactly(5, 5, 4);
    cluster.node(0).finish();
    cluster.node(1).finish();
    call.assertExact();
  }

  @Test
  void anUnknownPolicyIsRefusedWithTheChoices() {
    cluster
        .ask(Terms.newBuilder().setPolicy("fair").build())
        .assertFailed(
            Status.Code.INVALID_ARGUMENT, "'fair' is not a policy; choose all or quotas.");
  }

  @Test
  void nodesWithoutAShareStepInWhenAllOthersAreSilent() {
    FakeCluster small = new FakeCluster(FakeCluster.twoOfThree(8));
    Call call = small.ask(QUOTAS);
    assertThat(small.node(2).work).isEmpty();

    small.loop.runFor(4 * MILLI);
    small.node(0).finish();
    small.node(2).finish();

    call.assertExact();
  }

  @Test
  void aDeadNodeGetsNoShare() {
    cluster.node(2).die();
    cluster.allWorkIn(MILLI);
    Call call = cluster.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    cluster.loop.runFor(3 * MILLI);

    assertThat(cluster.node(0).work)
        .singleElement()
        .satisfies(got -> assertThat(got.order().getLimitRows()).isEqualTo(6 * BLOCK));
    call.assertExact();
  }

  @Test
  void underReplicationOnlyTheNodeWithTheNearestCopyGoesOn() {
    FakeCluster copies = cluster(new IdentitySpec(12 * BLOCK), 12 * BLOCK, 12 * BLOCK);
    Call call = copies.ask(QUOTAS, VECTORS, LONG_TIMEOUT);
    copies.loop.runFor(20 * MILLI);
    copies.node(1).finish();
    copies.node(0).finish();

    assertThat(limits(copies)).containsExactly(4, 8, 4);
    copies.node(1).finish();
    call.assertExact();
  }
}
