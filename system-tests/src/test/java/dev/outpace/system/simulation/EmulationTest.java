package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.outpace.coding.model.Link;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.system.simulation.FakeUsers.Asked;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pace and the links that a request asks for, through the whole cluster on an exact clock. */
class EmulationTest {
  /** This many vectors close a batch at once. */
  private static final int VECTORS = FakeCoordinator.BATCH_VECTORS;

  @Test
  void pacedNodesFollowLindleysRecursion() {
    FakeCluster cluster = FakeCluster.exact(Sample.only(SampleDesigns.replicated(600, 3, 1), 4));
    SplittableRandom random = new SplittableRandom(1);
    long[] free = new long[3];
    List<Long> expected = new ArrayList<>();
    List<Asked> asked = new ArrayList<>();
    for (int request = 0; request < 100; request++) {
      cluster.time.runFor((long) (random.nextExponential() * 40 * MILLI));
      long now = cluster.time.now();
      long[] delays = random.longs(3, 0, 20 * MILLI).toArray();
      // Each node starts when it is free, straggles, and computes 200 rows of 0.1 ms.
      Arrays.setAll(free, node -> Math.max(free[node], now) + delays[node] + 20 * MILLI);
      expected.add(Arrays.stream(free).max().orElseThrow() - now);
      asked.add(cluster.users.ask(VECTORS, terms(100_000, Link.IDEAL, delays)));
    }
    cluster.users.awaitAnswers(10 * SECOND);
    assertThat(asked).extracting(each -> each.latencyNanos).isEqualTo(expected);
    assertThat(cluster.users.queuedAnswers).isGreaterThan(50);
  }

  @Test
  void aStopFreesAStragglerForTheBatchThatWaits() {
    FakeCluster cluster = FakeCluster.exact(Sample.only(SampleDesigns.replicated(200, 2, 2), 4));
    Asked first = cluster.users.ask(VECTORS, terms(100_000, Link.IDEAL, 0, SECOND));
    Asked second = cluster.users.ask(VECTORS, terms(100_000, Link.IDEAL, SECOND, 0));
    cluster.users.awaitAnswers(SECOND);
    assertThat(first.latencyNanos).isEqualTo(20 * MILLI);
    assertThat(second.latencyNanos).isEqualTo(40 * MILLI);
  }

  @Test
  void aLinkCarriesXDownAndProductsUpAtItsBandwidthAndAddsItsDelayToEach() {
    FakeCluster cluster = FakeCluster.exact(Sample.only(SampleDesigns.replicated(100, 1, 1), 5000));
    Terms terms = terms(0, new Link(8e6, 5 * MILLI), 0);
    Asked first = cluster.users.ask(VECTORS, terms);
    Asked second = cluster.users.ask(VECTORS, terms);
    cluster.users.awaitAnswers(SECOND);
    // A byte takes a microsecond. X is 60,000 bytes and the products 1,200; headers are under 100.
    assertThat(first.latencyNanos).isBetween(71_200_000L, 71_300_000L);
    assertThat(first.answer.getTrace().getLinkNanos()).isEqualTo(first.latencyNanos);
    assertThat(second.latencyNanos - first.latencyNanos).isCloseTo(60 * MILLI, within(50_000L));
  }

  @Test
  void theWorkOfAnEndedBatchLeavesTheEmulatedLink() {
    FakeCluster cluster = FakeCluster.exact(Sample.only(SampleDesigns.replicated(100, 1, 1), 5000));
    Terms crawling = terms(0, new Link(1e3, 0), 0);
    cluster.users.ask(cluster.coordinator.stored, VECTORS, crawling, 10 * SECOND, false);
    cluster.users.awaitAnswers(10 * SECOND);
    assertThat(cluster.states()).containsOnly("ready");
    cluster.time.runFor(MILLI);
    Asked next = cluster.users.ask(VECTORS, terms(0, new Link(8e6, 0), 0));
    cluster.users.awaitAnswers(SECOND);
    assertThat(next.latencyNanos).isBetween(61_200_000L, 61_300_000L);
  }

  @ParameterizedTest
  @CsvSource({"1e6,200", "20e6,5", "100e6,20"})
  void anEmulatedLinkAgreesWithARealOne(double bitsPerSecond, long delayMillis) {
    Sample sample = Sample.only(SampleDesigns.replicated(200, 2, 1), 5000);
    Link link = new Link(bitsPerSecond, delayMillis * MILLI);
    FakeCluster real = FakeCluster.exact(sample);
    real.edges.forEach(edge -> edge.link.speed = link);
    long emulated = settledNanos(FakeCluster.exact(sample), terms(0, link, 0, 0));
    assertThat(settledNanos(real, Terms.getDefaultInstance()))
        .isCloseTo(emulated, withinPercentage(5));
  }

  /** The first requests are slower on a real link, until its window has grown. */
  private static long settledNanos(FakeCluster cluster, Terms terms) {
    Asked asked = null;
    for (int request = 0; request < 4; request++) {
      asked = cluster.users.ask(10, terms);
      cluster.users.awaitAnswers(10 * SECOND);
    }
    return asked.latencyNanos;
  }

  private static Terms terms(double productNanos, Link link, long... delayNanos) {
    Emulation.Builder emulation = Emulation.newBuilder();
    for (long delay : delayNanos) {
      emulation.addDelayNanos(delay).addProductNanos(productNanos).addLinks(Emulations.pack(link));
    }
    return Terms.newBuilder().setEmulation(emulation).build();
  }
}
