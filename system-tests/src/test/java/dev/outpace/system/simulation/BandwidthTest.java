package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.model.DecodingTrip;
import dev.outpace.coding.model.Link;
import dev.outpace.system.simulation.FakeUsers.Asked;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Terms;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A slow link is not a dead node: messages of their real sizes, on an exact clock. */
class BandwidthTest {
  private static final Terms AT_EDGE = Terms.getDefaultInstance();
  private static final Link CRAWLING = new Link(1e6, 200 * MILLI);

  /** With 50 vectors, X is 2 MB. */
  private static final Sample WIDE = Sample.only(SampleDesigns.replicated(12, 3, 2), 10_000);

  /** With 50 vectors, each node's products are 2 MB. */
  private static final Sample TALL = Sample.only(SampleDesigns.replicated(30_000, 3, 1), 1);

  @ParameterizedTest
  @CsvSource({"1e6,0", "1e6,200", "20e6,5", "20e6,200", "200e6,50"})
  void largeMessagesFillTheLinkButNotItsBuffers(double bitsPerSecond, long delayMillis) {
    Link link = new Link(bitsPerSecond, delayMillis * MILLI);
    for (Sample sample : new Sample[] {WIDE, TALL}) {
      FakeCluster cluster = behind(link, sample);
      Asked asked = cluster.users.ask(50, AT_EDGE);
      long longestWait = watch(cluster);
      // Opening the window takes a few round trips, as TCP's does.
      assertThat(asked.latencyNanos)
          .isLessThan((long) (1.05 * link.sendingNanos(2e6)) + 10 * link.delayNanos());
      // The first window is a guess, and is half a second at 1 Mbit/s.
      assertThat(longestWait).isLessThan(700 * MILLI);
    }
  }

  @Test
  void aStopWaitsForLittleOnceTheLinkIsKnown() {
    FakeCluster cluster = behind(new Link(1e6, 5 * MILLI), WIDE);
    cluster.users.ask(50, AT_EDGE);
    cluster.time.runFor(3 * SECOND);
    assertThat(watch(cluster)).isLessThan(150 * MILLI);
  }

  @Test
  void aLinkThatSuddenlyCrawlsIsStillAlive() {
    for (Sample sample : new Sample[] {WIDE, TALL}) {
      FakeCluster cluster = FakeCluster.exact(sample);
      for (int request = 0; request < 2; request++) {
        cluster.users.ask(50, AT_EDGE);
        watch(cluster);
      }
      cluster.edges.forEach(edge -> edge.link.speed = CRAWLING);
      cluster.users.ask(50, AT_EDGE);
      // The window is wide open, so heartbeats wait for seconds. The pieces keep the nodes alive.
      assertThat(watch(cluster)).isGreaterThan(3 * SECOND);
    }
  }

  @Test
  void largeOrdersToDecodeAndLargeAnswersArrive() {
    DecodingTrip atAnyCost = new DecodingTrip(-3600 * SECOND, 0);
    FakeCluster cluster =
        behind(CRAWLING, Sample.only(SampleDesigns.twoOfThree(4000), 1), atAnyCost);
    Asked asked = cluster.users.ask(50, AT_EDGE);
    watch(cluster);
    assertThat(asked.answer.getTrace().getDecoder()).isPositive();
    assertThat(asked.latencyNanos).isLessThan((long) (1.2 * CRAWLING.sendingNanos(2e6)));
  }

  @Test
  void aLinkThatWasSlowForAWhileIsUsedForDecodingAgain() {
    // Only an order to decode is large enough to show the speed of the way to a node.
    FakeCluster cluster =
        behind(
            new Link(1e6, 0), Sample.only(SampleDesigns.twoOfThree(4000), 1), Scenario.EAGER_TRIP);
    assertThat(IntStream.range(0, 6).map(request -> decoder(cluster)).toArray()).endsWith(0);

    cluster.edges.forEach(edge -> edge.link.speed = new Link(1e10, 0));
    assertThat(IntStream.range(0, 15).map(request -> decoder(cluster)).toArray()[14]).isPositive();
  }

  /** Who decodes a request: a node's number, or 0 for the coordinator. It takes over a second. */
  private static int decoder(FakeCluster cluster) {
    Asked asked = cluster.users.ask(5, AT_EDGE);
    watch(cluster);
    cluster.time.runFor(SECOND);
    return asked.answer.getTrace().getDecoder();
  }

  @Test
  void aNodeThatFreezesInTheMiddleOfAMessageIsNoticedInSixHeartbeats() {
    for (Sample sample : new Sample[] {WIDE, TALL}) {
      FakeCluster cluster = behind(new Link(1e6, 0), sample);
      cluster.users.ask(sample, 50, AT_EDGE, FakeUsers.LONG_TIMEOUT, false);
      cluster.time.runFor(5 * SECOND);
      cluster.edges.get(0).process.freeze();
      cluster.time.runFor(cluster.edges.get(0).backlogNanos() + 1500 * MILLI);
      assertThat(cluster.states()).containsExactly("unreachable", "ready", "ready");
    }
  }

  @Test
  void piecesDoNotGetThroughAPartition() {
    FakeCluster cluster = behind(new Link(1e6, 0), WIDE);
    cluster.users.ask(50, AT_EDGE);
    cluster.time.runFor(SECOND);
    Fault.Builder partition = Fault.newBuilder().setKind(Fault.Kind.PARTITION).setNode("edge-1");
    cluster.coordinator.core.inject(partition.build());
    cluster.time.runFor(1500 * MILLI);
    assertThat(cluster.states()).containsExactly("unreachable", "ready", "ready");
  }

  @Test
  void oneCrawlingLinkHoldsUpNobodyAndKeepsNoEndedWork() {
    FakeCluster cluster = FakeCluster.exact(WIDE);
    FakeEdge slow = cluster.edges.get(0);
    slow.link.speed = CRAWLING;
    for (int request = 0; request < 20; request++) {
      Asked asked = cluster.users.ask(10, AT_EDGE);
      cluster.time.runFor(50 * MILLI);
      assertThat(asked.latencyNanos).isZero();
      assertThat(asked.answer.hasY()).isTrue();
    }
    cluster.time.runFor(3 * SECOND);
    // Twenty X of 400,000 bytes were ordered, and less than one was sent.
    assertThat(slow.bytesReceived()).isLessThan(400_000);
    assertThat(slow.backlogNanos()).isLessThan(CRAWLING.delayNanos() + 10 * MILLI);
    assertThat(cluster.states()).containsOnly("ready");
  }

  @Test
  void aSmallRequestIsOneFrameEachWay() {
    FakeCluster cluster = FakeCluster.exact(Sample.only(SampleDesigns.replicated(100, 1, 1), 1000));
    FakeEdge edge = cluster.edges.get(0);
    long before = edge.frames();
    cluster.users.ask(3, AT_EDGE);
    cluster.time.runFor(100 * MILLI);
    assertThat(edge.frames() - before).isEqualTo(2);
  }

  private static FakeCluster behind(Link link, Sample sample) {
    return behind(link, sample, DecodingTrip.USUAL);
  }

  private static FakeCluster behind(Link link, Sample sample, DecodingTrip trip) {
    FakeCluster cluster = FakeCluster.exact(sample, trip);
    cluster.edges.forEach(edge -> edge.link.speed = link);
    cluster.time.runFor(2 * SECOND);
    return cluster;
  }

  /** Runs until all is answered, with every node ready. Returns the longest wait in a buffer. */
  private static long watch(FakeCluster cluster) {
    long longest = 0;
    for (int step = 0; step < 6000 && !cluster.users.allAnswered(); step++) {
      cluster.time.runFor(10 * MILLI);
      assertThat(cluster.states()).containsOnly("ready");
      for (FakeEdge edge : cluster.edges) {
        longest = Math.max(longest, edge.backlogNanos() - edge.link.speed.delayNanos());
      }
    }
    cluster.users.awaitAnswers(0);
    return longest;
  }
}
