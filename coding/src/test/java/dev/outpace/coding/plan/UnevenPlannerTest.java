package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Plans.assertSound;
import static dev.outpace.coding.plan.Plans.plan;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Nodes that differ in storage or speed. */
class UnevenPlannerTest {
  private static final Setting MIXED =
      Setting.PAPER.withRows(2001).withStorage(List.of(0.6, 0.6, 0.3, 0.3, 0.2));

  private static Setting awkward(Random random) {
    Setting even = Plans.awkward(random);
    Setting setting = even.withEdges(2 + random.nextInt(5));
    double[] limits = {0, 0.07, 0.2, 1 / 3.0, 0.37, 0.6, 1, 1.5};
    double[] speeds = {0.1, 0.5, 1, 1, 3};
    if (random.nextInt(4) > 0) {
      setting =
          setting.withStorage(
              IntStream.range(0, setting.edges())
                  .mapToObj(node -> limits[random.nextInt(node == 1 ? 1 : 0, limits.length)])
                  .toList());
    }
    return setting.withSpeeds(
        random.ints(random.nextInt(setting.edges() + 1), 0, 5).mapToObj(i -> speeds[i]).toList());
  }

  @Test
  void everySchemeFitsEachNodeDecodesAndRespectsTheBound() {
    Random random = new Random(1);
    for (int trial = 0; trial < Integer.getInteger("trials", 12); trial++) {
      Setting setting = awkward(random);
      for (String scheme : Schemes.names(setting.arithmetic())) {
        assertSound(setting, plan(setting, scheme, "").design(), random);
      }
    }
  }

  @Test
  void whateverIsSetByHandWorksOrIsRefusedWithSomethingThatDoes() {
    Random random = new Random(2);
    String[] rates = {"1", "0.95", "2/3", "1/2", "1/5"};
    String[] schemes = {"rateless-ir", "bd-ir", "mds-ir", "mds-r", "replication"};
    for (int trial = 0; trial < 3 * Integer.getInteger("trials", 12); trial++) {
      Setting setting = awkward(random);
      String scheme = schemes[random.nextInt(schemes.length)];
      String flags =
          (random.nextBoolean() ? "--outer-rate " + rates[random.nextInt(5)] + " " : "")
              + (random.nextBoolean() ? "--inner-rate " + rates[random.nextInt(5)] + " " : "")
              + (random.nextInt(3) == 0 ? "--min-products " + (1 + random.nextInt(1500)) + " " : "")
              + (random.nextInt(3) == 0 ? "--wait-for " + (1 + random.nextInt(6)) + " " : "");
      Planned planned = null;
      for (int refusals = 0; planned == null; refusals++) {
        try {
          planned = plan(setting, scheme, flags);
        } catch (BadInputException e) {
          assertThat(refusals).as("%s %s in %s: %s", scheme, flags, setting, e).isLessThan(5);
          assertThat(e).hasMessageContaining("the nearest that works is --");
          flags += e.getMessage().replaceAll(".*works is (.*)\\.", "$1 ");
        }
      }
      assertSound(setting, planned.design(), random);
    }
  }

  @Test
  void roomForTwoCopiesSurvivesAnyNode() {
    for (String scheme : Schemes.names(MIXED.arithmetic())) {
      Design design = plan(MIXED, scheme, "").design();
      assertSound(MIXED, design, new Random(1));
      assertThat(design.toleratedFailures()).as(scheme).isEqualTo(scheme.equals("uncoded") ? 0 : 1);
    }
  }

  @Test
  void theHeadsOfAHedgeAreWOnce() {
    Random random = new Random(3);
    for (int trial = 0; trial < Integer.getInteger("trials", 12); trial++) {
      Schedule schedule =
          plan(trial == 0 ? MIXED : awkward(random), "hedged", "").design().schedule();
      int[] heads = IntStream.range(0, schedule.edges()).map(schedule::headSymbols).toArray();
      assertThat(IntStream.of(heads).sum()).as("%s", schedule).isEqualTo(schedule.symbols());
      assertThat(StoppingSet.of(schedule).contains(heads)).as("%s", schedule).isTrue();
    }
  }

  @Test
  void aSlowNodeGetsLessWork() {
    Setting setting = Setting.PAPER.withRows(900).withCols(10_000_000);
    Design design =
        plan(setting.withSpeeds(List.of(1.0, 1.0, 1.0, 1.0, 0.5)), "uncoded", "").design();
    assertThat(IntStream.range(0, 5).map(design::queueRows))
        .containsExactly(200, 200, 200, 200, 100);
  }

  @Test
  void equalValuesInAListChangeNothing() {
    Setting plain = Setting.PAPER.withRows(500);
    Setting listed =
        plain.withStorage(Collections.nCopies(5, 0.6)).withSpeeds(Collections.nCopies(5, 1.0));
    for (String scheme : Schemes.names(plain.arithmetic())) {
      assertThat(plan(listed, scheme, "")).isEqualTo(plan(plain, scheme, ""));
    }
  }

  @Test
  void apportionsByWeightWithinLimits() {
    double[] weights = {3, 1, 1, 0};
    assertThat(Nodes.apportion(10, weights, new int[] {9, 9, 9, 0})).containsExactly(6, 2, 2, 0);
    assertThat(Nodes.apportion(10, weights, new int[] {3, 9, 9, 0})).containsExactly(3, 4, 3, 0);
    assertThat(Nodes.apportion(6, weights, new int[] {1, 2, 3, 0})).containsExactly(1, 2, 3, 0);
  }
}
