package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.system.simulation.FakeUsers.Asked;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import dev.outpace.v1.Trace;
import org.junit.jupiter.api.Test;

/** The real cores on an exact clock, where every message takes the same time. */
class HandOverTest {
  private static final long MILLI = Timeline.SECOND / 1000;
  private static final long NEVER = 10_000 * MILLI;
  private static final int BLOCK = 104;

  /** A block is one chunk. */
  private static final double PRODUCT_NANOS = 20_000;

  private final FakeCluster cluster =
      FakeCluster.exact(
          Sample.only(
              new Design(
                  "blocks",
                  10 * BLOCK,
                  3,
                  new BlocksSpec(10, 24, BLOCK),
                  new CyclicLayout(8),
                  new CountsRule(10, 10, true),
                  null),
              1));

  private Trace ask(long... delayNanos) {
    Emulation.Builder emulation = Emulation.newBuilder();
    for (long delay : delayNanos) {
      emulation.addDelayNanos(delay).addProductNanos(PRODUCT_NANOS);
    }
    Asked asked = cluster.users.ask(2, Terms.newBuilder().setEmulation(emulation).build());
    cluster.time.runFor(200 * MILLI);
    assertThat(asked.answer.hasY()).isTrue();
    return asked.answer.getTrace();
  }

  @Test
  void theAnswerComesRightBehindTheLastProducts() {
    cluster.edges.forEach(edge -> edge.link.speed = new Link(1e15, MILLI / 4));
    Trace trace = ask(0, 30 * MILLI, NEVER);

    assertThat(trace.getDecoder()).isEqualTo(2);
    assertThat(trace.getDecodeNanos()).isLessThan(1000);
  }

  @Test
  void aNewcomerThatEndsTheBatchFirstDecodesInTheUsualWay() {
    cluster.edges.forEach(edge -> edge.link.speed = new Link(1e15, MILLI / 4));
    Trace trace = ask(0, 30 * MILLI, 31 * MILLI);

    assertThat(trace.getDecoder()).isEqualTo(3);
    assertThat(trace.getDecodeNanos()).isBetween(MILLI / 2, MILLI / 2 + 1000);
  }
}
