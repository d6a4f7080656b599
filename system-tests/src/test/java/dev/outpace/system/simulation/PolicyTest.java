package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.ClusterQueue;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Hardware;
import dev.outpace.coding.model.Latency;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.QueuedRequest;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.policy.BatchProgress;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.policy.Policy;
import dev.outpace.coding.policy.RecentTimes;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.system.simulation.FakeUsers.Asked;
import dev.outpace.v1.Terms;
import dev.outpace.v1.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One policy class serves the latency model and the coordinator. On an exact clock, and with
 * symbols that each fill a message, the two must stop every request at the same moment.
 */
class PolicyTest {
  private static final int EDGES = 5;
  private static final int COLS = 4;
  private static final int VECTORS = FakeCoordinator.BATCH_VECTORS;
  private static final int REQUESTS = 100;
  private static final String EXPONENTIAL = "exp:30ms";
  private static final String BURSTY = "bursty:5ms:100ms:0.2:20";

  private static final Design BLOCKS =
      new Design(
          "bd-ir",
          1040,
          EDGES,
          new BlocksSpec(10, 30, 104),
          new CyclicLayout(6),
          new CountsRule(10, 10, true),
          null);
  private static final Design HEDGED =
      new Design(
          "hedged",
          1000,
          EDGES,
          new IdentitySpec(1000),
          new CyclicLayout(600),
          new CountsRule(1000, 1000, false),
          new Hedge(200, 0));

  /** A row takes 0.15 ms, so that even the shortest step is a chunk of its own. */
  private static Setting setting(Design design, String delays) {
    Setting plain =
        Setting.PAPER
            .withRows(design.rows())
            .withCols(COLS)
            .withUsers(VECTORS)
            .withArithmetic(Arithmetic.PRIME)
            .withDelays(Delays.parse(delays))
            .withoutDownlink();
    double rowNanos = design.equals(HEDGED) ? 150_000 : 20_000;
    double hertz = plain.hardware().clockHertz() * plain.productNanos() / rowNanos;
    return plain.withHardware(new Hardware(plain.hardware().bitsPerSecond(), hertz * 50, 1, 1));
  }

  static Stream<Arguments> designsPoliciesAndDelays() {
    return Stream.of(EXPONENTIAL, BURSTY)
        .flatMap(
            delays ->
                Stream.of(
                    Arguments.of(BLOCKS, Policies.ALL, delays),
                    Arguments.of(BLOCKS, Policies.QUOTAS, delays),
                    Arguments.of(BLOCKS, OneMoreEachTime.POLICY, delays),
                    Arguments.of(HEDGED, Policies.ALL, delays)));
  }

  @ParameterizedTest
  @MethodSource("designsPoliciesAndDelays")
  void theClusterStopsEachRequestWhenTheModelDoes(Design design, Policy policy, String delays) {
    Setting setting = setting(design, delays);
    LatencyModel model = LatencyModel.of(setting, design, CostBasis.paper()).under(policy);
    FakeCluster cluster = FakeCluster.exact(Sample.only(design, COLS));
    RecentTimes recent = new RecentTimes();
    for (int request = 0; request < REQUESTS; request++) {
      long[] delayNanos = setting.delayNanos(1, request);
      Asked asked = cluster.users.ask(VECTORS, terms(setting, policy, delayNanos));
      cluster.users.awaitAnswers(10 * SECOND);

      assertSameStop(asked, model.latency(delayNanos, recent), request);
    }
  }

  @ParameterizedTest
  @MethodSource("designsPoliciesAndDelays")
  void soItDoesWhenRequestsWaitForEachOther(Design design, Policy policy, String delays) {
    Setting setting = setting(design, delays);
    LatencyModel model = LatencyModel.of(setting, design, CostBasis.paper()).under(policy);
    FakeCluster cluster = FakeCluster.exact(Sample.only(design, COLS));
    ClusterQueue queue = new ClusterQueue(EDGES);
    SplittableRandom gaps = new SplittableRandom(1);
    List<Asked> asked = new ArrayList<>();
    List<QueuedRequest> modelled = new ArrayList<>();
    for (int request = 0; request < REQUESTS; request++) {
      cluster.time.runFor((long) (gaps.nextExponential() * 150 * MILLI));
      long[] delayNanos = setting.delayNanos(1, request);
      asked.add(cluster.users.ask(VECTORS, terms(setting, policy, delayNanos)));
      modelled.add(queue.add(model, cluster.time.now(), delayNanos));
    }
    cluster.users.awaitAnswers(100 * SECOND);
    queue.drain();

    assertThat(cluster.users.queuedAnswers).isPositive();
    for (int request = 0; request < REQUESTS; request++) {
      assertSameStop(asked.get(request), modelled.get(request).latency(), request);
    }
  }

  @Test
  void thePoliciesDiffer() {
    LatencyModel model = LatencyModel.of(setting(BLOCKS, EXPONENTIAL), BLOCKS, CostBasis.paper());
    long[] twoLate = {SECOND, SECOND, 0, 0, 0};

    // In blocks of 2.08 ms: a third of ten; a quota of two, patience, and two more; a late start.
    assertThat(model.latency(twoLate).computeMillis()).isCloseTo(4 * 2.08, within(0.001));
    assertThat(model.under(Policies.QUOTAS).latency(twoLate).computeMillis())
        .isCloseTo(2 * 2.08 + 4 + 2 * 2.08, within(0.001));
    assertThat(model.under(OneMoreEachTime.POLICY).latency(twoLate).computeMillis())
        .isCloseTo(20 + 4 * 2.08, within(0.001));
  }

  /** Every set of nodes that never answer, with shares so coarse that some nodes get none. */
  @Test
  void quotasOutlastEveryStragglerThatWholeQueuesDo() {
    for (int needed : List.of(1, 2, 3, 7)) {
      Design design =
          new Design(
              "bd-ir",
              needed * 104,
              EDGES,
              new BlocksSpec(needed, 20, 104),
              new CyclicLayout(4),
              new CountsRule(needed, needed, true),
              null);
      LatencyModel all = LatencyModel.of(setting(design, EXPONENTIAL), design, CostBasis.paper());
      for (int silent = 0; silent < 1 << EDGES; silent++) {
        long[] delays = new long[EDGES];
        for (int node = 0; node < EDGES; node++) {
          delays[node] = (silent >> node & 1) * 3600L * SECOND;
        }
        assertThat(all.under(Policies.QUOTAS).latency(delays).computeMillis())
            .as("%d blocks, silent nodes %s", needed, Integer.toBinaryString(silent))
            .isLessThan(1.3 * all.latency(delays).computeMillis() + 50);
      }
    }
  }

  /** The delays are about as long as the policy's patience, and last, so that all its rules act. */
  @ParameterizedTest
  @ValueSource(strings = {"exp:2ms", "exp:10ms", "bursty:1ms:20ms:0.2:20"})
  void quotasLoseNothingByTheFinishesThatTheyAreNotAskedAbout(String delays) {
    Policy alwaysAsked =
        new Policy() {
          @Override
          public String name() {
            return "always-asked";
          }

          @Override
          public Decision decide(BatchProgress batch) {
            Decision decision = Policies.QUOTAS.decide(batch);
            return new Decision(decision.limits(), decision.askAgainNanos());
          }
        };
    for (int needed : List.of(7, 24, 40)) {
      Design design =
          new Design(
              "bd-ir",
              needed * 104,
              12,
              new BlocksSpec(needed, 72, 104),
              new CyclicLayout(6),
              new CountsRule(needed, needed, true),
              null);
      Setting setting = setting(design, delays).withEdges(design.edges());
      LatencyModel model = LatencyModel.of(setting, design, CostBasis.paper());
      RecentTimes recent = new RecentTimes();
      for (int request = 0; request < REQUESTS; request++) {
        long[] delayNanos = setting.delayNanos(1, request);
        Latency expected = model.under(alwaysAsked).latency(delayNanos, recent.copy());

        assertThat(model.under(Policies.QUOTAS).latency(delayNanos, recent)).isEqualTo(expected);
      }
    }
  }

  @Test
  void aPolicyThatAllowsTooLittleIsOverruled() {
    Policy stingy =
        new Policy() {
          @Override
          public String name() {
            return "stingy";
          }

          @Override
          public Decision decide(BatchProgress batch) {
            return new Decision(new int[] {1, 0, 0, 0, 0}, NEVER);
          }
        };
    LatencyModel model = LatencyModel.of(setting(BLOCKS, EXPONENTIAL), BLOCKS, CostBasis.paper());

    assertThat(model.under(stingy).latency(new long[EDGES]).computeMillis())
        .isCloseTo(3 * 2.08, within(0.001));
  }

  @Test
  void theToyPolicySurvivesTheSeededFaults() {
    List<Sample> samples = Sample.all(SampleDesigns.ALL, new SplittableRandom(0));
    int exact = 0;
    for (long seed = 0; seed < 30; seed++) {
      Scenario scenario = new Scenario(seed, samples, UnaryOperator.identity());
      scenario.users.policies = List.of(OneMoreEachTime.POLICY.name());
      exact += scenario.run().users.exactAnswers;
    }
    assertThat(exact).isGreaterThan(200);
  }

  private static Terms terms(Setting setting, Policy policy, long[] delayNanos) {
    return Terms.newBuilder()
        .setPolicy(policy.name())
        .setEmulation(Emulations.of(setting, delayNanos, true))
        .build();
  }

  private static void assertSameStop(Asked asked, Latency modelled, int request) {
    Trace trace = asked.answer.getTrace();
    assertThat((trace.getQueueNanos() + trace.getComputeNanos()) / 1e6)
        .as("request %d", request)
        .isCloseTo(modelled.queueMillis() + modelled.computeMillis(), within(0.001));
  }
}
