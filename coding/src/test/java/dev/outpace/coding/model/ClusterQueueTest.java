package dev.outpace.coding.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class ClusterQueueTest {
  private static final Offset<Double> EXACT = within(1e-6);
  private static final long MS = 1_000_000;

  /** Two nodes, on which a product takes 0.1 ms and its transmission 0.01 ms. */
  private static final Setting SMALL =
      Setting.PAPER
          .withRows(20)
          .withCols(1)
          .withEdges(2)
          .withUsers(2)
          .withStorage(1)
          .withHardware(new Hardware(2e5, 2e4, 1, 1));

  private static LatencyModel copies(Setting setting, int queue, Hedge hedge) {
    int rows = setting.rows();
    Design design =
        new Design(
            "test",
            rows,
            setting.edges(),
            new IdentitySpec(rows),
            new CyclicLayout(queue),
            new CountsRule(rows, rows, false),
            hedge);
    return LatencyModel.of(setting, design, CostBasis.paper());
  }

  @Test
  void withoutRedundancyEveryNodeAndTheDownlinkFollowLindleysRecursion() {
    LatencyModel uncoded = copies(SMALL, 10, null);
    ClusterQueue queue = new ClusterQueue(2);
    Random random = new Random(1);
    List<QueuedRequest> requests = new ArrayList<>();
    List<Double> expected = new ArrayList<>();
    long[] free = new long[2];
    long downlinkFree = 0;
    long sent = 0;
    for (int request = 0; request < 500; request++) {
      sent += random.nextLong(6 * MS);
      long[] delays = {random.nextLong(3 * MS), random.nextLong(3 * MS)};
      requests.add(queue.add(uncoded, sent, delays));
      for (int node = 0; node < 2; node++) {
        free[node] = Math.max(free[node], sent) + delays[node] + MS;
      }
      downlinkFree = Math.max(downlinkFree, Math.max(free[0], free[1])) + MS / 10;
      expected.add((downlinkFree - sent) / 1e6);
    }
    queue.drain();
    for (int request = 0; request < 500; request++) {
      assertThat(requests.get(request).latency().totalMillis())
          .isCloseTo(expected.get(request), EXACT);
    }
  }

  @Test
  void aStopFreesAStragglerAtOnce() {
    LatencyModel twice = copies(SMALL, 20, null);
    ClusterQueue queue = new ClusterQueue(2);
    QueuedRequest first = queue.add(twice, 0, new long[] {0, 100 * MS});
    QueuedRequest second = queue.add(twice, MS / 2, new long[] {100 * MS, 0});
    queue.advanceTo(3 * MS);
    assertThat(first.latency().queueMillis()).isZero();
    assertThat(second.settled()).isFalse();
    queue.drain();
    assertThat(second.latency().computeMillis()).isCloseTo(2, EXACT);
    assertThat(second.latency().queueMillis()).isCloseTo(1.5, EXACT);
  }

  @Test
  void aSlowDownlinkIsOneQueue() {
    LatencyModel uncoded = copies(SMALL.withHardware(new Hardware(2e3, 2e4, 1, 1)), 10, null);
    ClusterQueue queue = new ClusterQueue(2);
    queue.add(uncoded, 0, new long[2]);
    QueuedRequest second = queue.add(uncoded, 2 * MS, new long[2]);
    queue.drain();
    assertThat(second.latency().downlinkMillis()).isCloseTo(10, EXACT);
    assertThat(second.latency().queueMillis()).isCloseTo(8, EXACT);
    assertThat(ClusterQueue.capacity(uncoded, new long[1000][2]))
        .isCloseTo(100, withinPercentage(0.1));
  }

  @Test
  void aHedgeWaitsBehindWhatTheNodeHasTakenUpSince() {
    LatencyModel hedged = copies(SMALL, 20, new Hedge(10, 3 * MS));
    ClusterQueue queue = new ClusterQueue(2);
    QueuedRequest first = queue.add(hedged, 0, new long[] {0, 100 * MS});
    queue.add(hedged, 2 * MS, new long[] {MS, 0});
    queue.drain();
    assertThat(first.latency().computeMillis()).isCloseTo(4, EXACT);
    assertThat(first.latency().queueMillis()).isCloseTo(1, EXACT);
  }

  @Test
  void aTimeoutFreesTheNodes() {
    LatencyModel uncoded = copies(SMALL, 10, null);
    ClusterQueue queue = new ClusterQueue(2);
    QueuedRequest first = queue.add(uncoded, 0, new long[] {0, 100 * MS}).withTimeout(5 * MS);
    QueuedRequest second = queue.add(uncoded, MS, new long[2]).withTimeout(50 * MS);
    queue.drain();
    assertThat(first.latency().totalMillis()).isCloseTo(5, EXACT);
    assertThat(second.latency().totalMillis()).isCloseTo(5.1, EXACT);
  }

  @Test
  void requestsThatNeverMeetTakeWhatTheyWouldAlone() {
    Setting linked = SMALL.withLinks(Link.parseAll("10kbit:1ms,1mbit:200us", 2));
    Design coded =
        new Design(
            "test",
            20,
            2,
            new BlocksSpec(3, 6, 8),
            new CyclicLayout(3),
            new CountsRule(3, 3, true),
            null);
    for (Setting setting : List.of(SMALL, linked)) {
      for (LatencyModel model :
          List.of(
              copies(setting, 15, null),
              copies(setting, 20, new Hedge(10, 20 * MS)),
              LatencyModel.of(setting, coded, CostBasis.paper()))) {
        ClusterQueue queue = new ClusterQueue(2);
        for (int draw = 0; draw < 200; draw++) {
          long[] delays = setting.delayNanos(1, draw);
          QueuedRequest request = queue.add(model, draw * 10_000L * MS, delays);
          queue.advanceTo((draw + 1) * 10_000L * MS);
          assertThat(request.latency().queueMillis()).isZero();
          assertThat(request.latency().totalMillis())
              .isCloseTo(model.latency(delays).totalMillis(), EXACT);
        }
      }
    }
  }

  /** With a whole copy on each node the cluster is one server, whose time is the shorter delay. */
  @Test
  void fullCopiesUnderPoissonArrivalsAreAnMM1Queue() {
    Setting quick =
        SMALL
            .withHardware(new Hardware(1e15, 1e12, 1, 1))
            .withDelays(Delays.exponential(Duration.ofMillis(20)))
            .withRate(50);
    LatencyModel model = copies(quick, 20, null);
    Draws draws = new Draws(quick, 1, 20_000);
    assertThat(draws.capacity(model)).isCloseTo(100, withinPercentage(2));
    Estimate estimate = draws.estimate(model);
    assertThat(estimate.total().mean()).isCloseTo(1000.0 / (100 - 50), withinPercentage(5));
    assertThat(estimate.queueMillis()).isCloseTo(10, withinPercentage(10));
  }
}
