package dev.outpace.coordinator.core;

import static dev.outpace.coordinator.core.FakeCluster.AT_EDGE;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.v1.Terms;
import java.lang.management.ManagementFactory;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * That a message from a node costs the same however many nodes there are. Work is counted in bytes
 * allocated, which a look at every node takes, and which a busy machine does not change.
 */
class ManyNodesTest {
  @ParameterizedTest
  @ValueSource(strings = {"all", "quotas"})
  void aChunkOfProductsCostsNoMoreInALargeCluster(String policy) {
    assertFlat(
        edges -> {
          FakeCluster cluster =
              new FakeCluster(
                  policy.equals("all")
                      ? FakeCluster.uncoded(edges * 100, edges)
                      : twoCopies(edges));
          cluster.nodes.forEach(node -> cluster.shard(cluster.nodes.indexOf(node)));
          FakeCluster.Call call = cluster.ask(Terms.newBuilder().setPolicy(policy).build());
          long bytes = allocatedBy(() -> cluster.nodes.subList(1, edges).forEach(FakeNode::finish));
          cluster.node(0).finish();
          call.assertExact();
          return bytes / (edges - 1);
        });
  }

  @Test
  void aHeartbeatCostsNoMoreForEachNodeOfALargeCluster() {
    assertFlat(
        edges -> {
          FakeCluster cluster = new FakeCluster(FakeCluster.uncoded(edges, edges));
          var unused = cluster.ask(AT_EDGE);
          cluster.heartbeat();
          return allocatedBy(cluster::heartbeat) / edges;
        });
  }

  /** Under quotas, each node is asked for half of its queue. */
  private static Design twoCopies(int edges) {
    int rows = edges * 100;
    return new Design(
        "replication",
        rows,
        edges,
        new IdentitySpec(rows),
        new CyclicLayout(200),
        new CountsRule(rows, rows, false),
        null);
  }

  /** The first run loads the classes. The compiler can then only favour the last. */
  private static void assertFlat(IntToLongFunction bytesPerNode) {
    var unused = bytesPerNode.applyAsLong(16);
    long few = bytesPerNode.applyAsLong(16);
    assertThat(bytesPerNode.applyAsLong(256)).isLessThan(few * 5 / 4);
  }

  private static long allocatedBy(Runnable work) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    work.run();
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
