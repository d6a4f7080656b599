package dev.outpace.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Draws;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Design;
import dev.outpace.v1.Terms;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/**
 * The design is open: {@link ParityCode} is one class and one registration, and runs everywhere.
 */
class NewCodeTest {
  private static final Design DESIGN = SampleDesigns.PARITY;

  @Test
  void theSimulatorWaitsForTheThirdOfFourNodes() {
    Setting setting = Setting.PAPER.withRows(DESIGN.rows()).withEdges(DESIGN.edges());
    LatencyModel model = LatencyModel.of(setting, DESIGN, CostBasis.paper());
    // The third of four exponential delays with a mean of 30 ms, and then one block of products.
    double expected = 30 * (1 / 4.0 + 1 / 3.0 + 1 / 2.0) + 106 * setting.productNanos() / 1e6;
    assertThat(new Draws(setting, 1, 20_000).estimate(model).computeMillis())
        .isCloseTo(expected, withinPercentage(2));
  }

  @Test
  void anEdgeNodeDecodesItWhicheverNodeIsDead() {
    for (int dead = 0; dead < DESIGN.edges(); dead++) {
      FakeCluster cluster = FakeCluster.exact(Sample.only(DESIGN, 9), Scenario.EAGER_TRIP);
      cluster.edges.get(dead).kill();
      FakeUsers.Asked asked = cluster.users.ask(3, Terms.getDefaultInstance());
      cluster.users.awaitAnswers(Timeline.SECOND);
      assertThat(asked.answer.getTrace().getAlgorithm()).isEqualTo("parity");
      assertThat(asked.answer.getTrace().getDecoder()).isPositive();
    }
  }

  @Test
  void itSurvivesTheSeededFaults() {
    List<Sample> samples = Sample.all(List.of(DESIGN), new SplittableRandom(0));
    int exact = 0;
    for (long seed = 0; seed < 30; seed++) {
      exact += new Scenario(seed, samples, UnaryOperator.identity()).run().users.exactAnswers;
    }
    assertThat(exact).isGreaterThan(200);
  }
}
