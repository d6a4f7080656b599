package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static dev.outpace.coordinator.core.FakeLoop.MILLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Fault;
import dev.outpace.v1.ModelSpec;
import org.junit.jupiter.api.Test;

/** Who is a member while the cluster's size changes. */
class MembersTest {
  private final FakeCluster cluster = new FakeCluster(FakeCluster.uncoded(6, 3));
  private final CoordinatorCore core = cluster.core;

  @Test
  void aNodeBeyondTheSizeIsASpareUntilTheClusterGrows() {
    new FakeNode(cluster, 4).join();
    cluster.heartbeat();
    assertThat(core.edges()).hasSize(3);
    assertThat(core.spares()).extracting(EdgeStatus::getId).containsExactly("edge-5");

    core.resize(5);
    assertThat(cluster.states()).containsExactly("ready", "ready", "ready", "starting", "ready");
    assertThat(core.spares()).isEmpty();
  }

  @Test
  void aNodeStaysAMemberUntilTheLastRequestThatNeedsItHasEnded() {
    cluster.allWorkIn(100 * MILLI);
    core.resize(2);
    FakeCluster.Call call = cluster.ask(AT_EDGE);
    core.drop("m");
    assertThat(core.survey().getMembers()).isEqualTo(3);

    cluster.heartbeat();
    call.assertExact();
    assertThat(core.survey().getMembers()).isEqualTo(2);
    assertThat(core.spares()).extracting(EdgeStatus::getId).containsExactly("edge-3");
    assertThat(cluster.metrics.get("outpace.nodes.live").gauge().value()).isEqualTo(2);
  }

  @Test
  void aRetiredNodeLeavesItsFaultsBehind() {
    core.inject(Fault.newBuilder().setKind(Fault.Kind.PARTITION).setNode("edge-3").build());
    core.drop("m");
    core.resize(2);
    core.resize(3);
    assertThat(core.edges().get(2).getFaultsList()).isEmpty();
  }

  @Test
  void aLoadForMoreNodesThanThereAreNowIsRefused() {
    core.resize(2);
    assertThatThrownBy(() -> core.checkSize(cluster.model.manifest().getSpec()))
        .hasMessageContaining("planned for 3 edge nodes, but the cluster now has 2");
  }

  @Test
  void onlyADesignMadeByHandMayLeaveNodesOut() {
    ModelSpec byHand = cluster.model.manifest().getSpec();
    ModelSpec planned =
        byHand.toBuilder().setRequest(ModelSpec.Request.getDefaultInstance()).build();
    core.checkSize(planned);
    core.resize(4);
    core.checkSize(byHand);
    assertThatThrownBy(() -> core.checkSize(planned)).hasMessageContaining("now has 4");
  }
}
