package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Plans.assertSound;
import static dev.outpace.coding.plan.Plans.awkward;
import static dev.outpace.coding.plan.Plans.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.lt.FailureBound;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Draws;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.LowerBound;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {

  @Test
  void anySizeGetsADesignThatFitsDecodesAndRespectsTheBound() {
    Random random = new Random(1);
    for (int trial = 0; trial < Integer.getInteger("trials", 25); trial++) {
      Setting setting = awkward(random);
      for (String scheme : Schemes.names(setting.arithmetic())) {
        Design design = plan(setting, scheme, "").design();
        assertSound(setting, design, random);
        if (!scheme.equals("uncoded")
            && setting.edges() > 1
            && setting.storage() * setting.edges() >= 2) {
          assertThat(design.toleratedFailures()).as("%s in %s", design, setting).isPositive();
        }
      }
    }
  }

  @Test
  void whateverIsSetByHandWorksOrIsRefusedWithSomethingThatDoes() {
    Random random = new Random(2);
    String[] rates = {"1", "0.95", "3/4", "2/3", "1/2", "0.333", "1/5", "0.01"};
    String[] schemes = {"rateless-ir", "bd-ir", "mds-ir", "mds-r", "replication"};
    for (int trial = 0; trial < 6 * Integer.getInteger("trials", 25); trial++) {
      Setting setting = awkward(random);
      String scheme = schemes[random.nextInt(schemes.length)];
      String flags =
          (random.nextBoolean() ? "--outer-rate " + rates[random.nextInt(rates.length)] + " " : "")
              + (random.nextBoolean()
                  ? "--inner-rate " + rates[random.nextInt(rates.length)] + " "
                  : "")
              + (random.nextInt(3) == 0 ? "--min-products " + (1 + random.nextInt(1500)) + " " : "")
              + (random.nextInt(3) == 0 ? "--block-rows " + (1 + random.nextInt(200)) + " " : "")
              + (random.nextInt(3) == 0 ? "--wait-for " + (1 + random.nextInt(6)) + " " : "");
      Planned planned = null;
      // Each refusal mends one flag, or the two rates together.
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

  @ParameterizedTest
  @CsvSource({"rateless-ir, 10000", "bd-ir, 10000", "rateless-ir, 10001", "bd-ir, 10007"})
  void answersFromAnyTwoOfFiveNodes(String scheme, int rows) {
    Planned planned = plan(Setting.PAPER.withRows(rows).withDelays(Delays.none()), scheme, "");
    assertThat(planned.design().toleratedFailures()).isEqualTo(3);
    assertThat(planned.design().longestQueueRows()).isLessThan((int) (0.61 * rows));
    assertThat(planned.notices()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mds-ir", "mds-r", "bd-ir"})
  void anOuterRateBelowOneIsARealReedSolomonCode(String scheme) {
    Design design = plan(Setting.PAPER.withRows(1600), scheme, "--outer-rate 1/2").design();
    assertThat(design.code()).isInstanceOfAny(ReedSolomonSpec.class, BlocksSpec.class);
    assertThat(design.outerRate()).isEqualTo(0.5);
  }

  @Test
  void keepsWhatWasSetByHand() {
    String flags = "--outer-rate 2/3 --inner-rate 1/2 --min-products 12000 --block-rows 200";
    Design design = plan(Setting.PAPER, "bd-ir", flags).design();
    assertThat(design.code()).isEqualTo(new BlocksSpec(50, 75, 200));
    assertThat(design.longestQueueRows()).isEqualTo(6000);
    assertThat(design.stop()).isEqualTo(new CountsRule(50, 60, true));
    assertThat(
            plan(Setting.PAPER.withTimeScale(10), "hedged", "--hedge-after 20ms").design().hedge())
        .isEqualTo(new Hedge(2000, 200_000_000));
  }

  @ParameterizedTest
  @CsvSource({
    "mds-ir, --outer-rate 1/4, needs --storage 0.8, --outer-rate 1/3",
    "bd-ir, --outer-rate 1/2 --inner-rate 1/2, needs --storage 0.8, --outer-rate 1/2 --inner-rate 2/3",
    "rateless-ir, --outer-rate 0.9, too few rows, --outer-rate 5/6",
    "replication, --min-products 9000, cannot decode, --min-products 10000",
    "replication, --min-products 40000, more than the nodes store, --min-products 30000",
    "rateless-ir, --spike 20000, does not decode, --spike 220 --zeta 0.01",
    "bd-ir, --block-rows 100, multiple of 8, --block-rows 104",
    "mds-r, --wait-for 1, cannot decode, --wait-for 2 --outer-rate 2/5 --inner-rate 1",
    "mds-r, --wait-for 2 --outer-rate 3/4 --inner-rate 1/2, cannot decode,"
        + " --wait-for 2 --outer-rate 7/10 --inner-rate 1/2"
  })
  void refusesWithTheNearestThatWorks(String scheme, String flags, String cause, String nearest) {
    assertThat(
            catchThrowableOfType(BadInputException.class, () -> plan(Setting.PAPER, scheme, flags)))
        .hasMessageContaining(cause)
        .hasMessageEndingWith("works is " + nearest + ".");
  }

  @Test
  void saysWhereItDepartsFromTheRequest() {
    assertThat(plan(Setting.PAPER.withEdges(1), "uncoded", "--wait-for 1").notices())
        .anyMatch(notice -> notice.contains("storage is raised from 0.6 to 1"))
        .anyMatch(notice -> notice.contains("--wait-for does not apply"));
    assertThat(plan(Setting.PAPER.withRows(7), "rateless-ir", "").notices())
        .singleElement()
        .asString()
        .contains("too small for an LT code");
    assertThat(plan(Setting.PAPER.withRows(500), "rateless-ir", "--overhead 0.01").notices())
        .anyMatch(notice -> notice.contains("overhead is raised"));
    assertThat(plan(Setting.PAPER.withEdges(2), "replication", "").notices())
        .anyMatch(notice -> notice.contains("survives no failure"));
    assertThat(plan(Setting.PAPER.withRows(2_000_000), "mds-ir", "").notices())
        .anyMatch(notice -> notice.contains("plain repetition"));
    assertThat(plan(Setting.PAPER.withEdges(50), "mds-r", "").notices())
        .anyMatch(notice -> notice.contains("explodes"));
  }

  @Test
  void theDefaultDesignsSurviveANodeAndBlocksComeNearTheBound() {
    for (Arithmetic arithmetic : Arithmetic.values()) {
      for (String scheme : Schemes.names(arithmetic)) {
        int tolerated =
            plan(Setting.PAPER.withArithmetic(arithmetic), scheme, "").design().toleratedFailures();
        int least =
            switch (scheme) {
              case "uncoded" -> 0;
              case "bd-ir", "rateless-ir" -> 3;
              case "accumulate-ir" -> 2;
              default -> 1;
            };
        assertThat(tolerated).as("%s over %s", scheme, arithmetic).isGreaterThanOrEqualTo(least);
      }
    }
    for (DecodeSite site : DecodeSite.values()) {
      Setting setting = Setting.PAPER.withDecodeAt(site);
      Draws draws = new Draws(setting, 1, 2000);
      LatencyModel model =
          LatencyModel.of(setting, plan(setting, "bd-ir", "").design(), CostBasis.paper());
      assertThat(draws.estimate(model).total().mean())
          .isLessThan(1.03 * draws.summarize(LowerBound.of(setting)).mean());
    }
  }

  @Test
  void costsDecideTheDesign() {
    Costs.Decoder free = new Costs.Decoder(0, 0, 0);
    Costs.Decoder slow = new Costs.Decoder(1e3, 1e3, 1e3);
    DesignRequest auto = DesignRequest.of(Schemes.AUTO);
    assertThat(
            Planner.best(Setting.PAPER, auto, new Costs(free, slow, slow, 0, 1)).design().scheme())
        .isEqualTo("rateless-ir");
    DesignRequest blocks = DesignRequest.of("bd-ir");
    assertThat(
            Planner.best(Setting.PAPER, blocks, new Costs(free, free, free, 5e6, 1))
                .design()
                .code()
                .symbolRows())
        .isGreaterThan(
            Planner.best(Setting.PAPER, blocks, new Costs(free, free, free, 0, 1))
                .design()
                .code()
                .symbolRows());
  }

  @Test
  void waitsForExtraProductsOnlyWhereTheyShortenADownlink() {
    Setting slowLink = Setting.PAPER.withArithmetic(Arithmetic.PRIME).withUsers(100).withCols(100);
    assertThat(((CountsRule) plan(slowLink, "replication", "").design().stop()).total())
        .isGreaterThan(10_000);
    assertThat(plan(slowLink.withoutDownlink(), "replication", "").design().stop())
        .isEqualTo(new CountsRule(10_000, 10_000, false));
  }

  @Test
  void aDistributionOrTargetSetByHandGetsTheOverheadItNeeds() {
    Setting setting = Setting.PAPER.withRows(1000);
    for (String flags : List.of("--spike 50 --zeta 0.001", "--failure-target 1e-9")) {
      Design design = plan(setting, "rateless-ir", "--overhead 0 " + flags).design();
      LtSpec code = (LtSpec) design.code();
      int overhead = ((CountsRule) design.stop()).distinct() - 1000;
      double target = flags.contains("target") ? 1e-9 : 1e-5;
      FailureBound bound = new FailureBound(1000, 2);
      assertThat(bound.at(code.spike(), code.zeta(), overhead)).isLessThanOrEqualTo(target);
      assertThat(bound.at(code.spike(), code.zeta(), overhead - 1)).isGreaterThan(target);
      assertThat(flags.contains("target") || (code.spike() == 50 && code.zeta() == 0.001)).isTrue();
    }
  }

  @Test
  void theFlagsOfADesignGiveThatDesignAgain() {
    Random random = new Random(3);
    for (int trial = 0; trial < Integer.getInteger("trials", 25) / 3; trial++) {
      Setting setting = trial == 0 ? Setting.PAPER.withRows(3001) : awkward(random);
      Shortlist shortlist =
          new Shortlist(setting, CostBasis.built(Costs.defaults(setting.arithmetic())));
      for (String scheme : Schemes.names(setting.arithmetic())) {
        DesignRequest request = DesignRequest.of(scheme);
        for (Candidate candidate : shortlist.leading(request, 3)) {
          String flags = DesignText.flags(candidate);
          assertThat(plan(setting, scheme, flags).design())
              .as("%s in %s", flags, setting)
              .isEqualTo(candidate.design());
        }
      }
    }
  }

  @Test
  void aHedgeFillsTheStorage() {
    Design design = plan(Setting.PAPER, "hedged", "").design();
    assertThat(design.longestQueueRows()).isEqualTo(6000);
    assertThat(design.schedule().headSymbols(0)).isEqualTo(2000);
    assertThat(design.toleratedFailures()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mds-ir", "mds-r"})
  void theDecoderIsBerlekampMasseyUnlessAnotherIsAskedFor(String scheme) {
    Setting setting = Setting.PAPER.withRows(1600);
    assertThat(plan(Setting.PAPER, scheme, "").design().code().parameters())
        .containsEntry("decoder", "berlekamp-massey");
    assertThat(
            plan(setting, scheme, "--outer-rate 1/2 --decoder Transform")
                .design()
                .code()
                .parameters())
        .containsEntry("decoder", "transform");
  }

  @ParameterizedTest
  @CsvSource({"outer-rate, 1.5", "zeta, NaN", "spike, 2.5", "hedge-after, 20", "decoder, fast"})
  void aValueOutOfRangeIsQuoted(String key, String text) {
    assertThatThrownBy(() -> DesignRequest.of("auto").with(key, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--%s is '%s'; give ", key, text);
  }

  @Test
  void noTwoParametersShareAKey() {
    assertThat(Schemes.parameters()).extracting(SchemeParameter::key).doesNotHaveDuplicates();
  }

  @Test
  void autoTakesTheSameBestSchemeEveryTime() {
    Planned planned = plan(Setting.PAPER, Schemes.AUTO, "");
    assertThat(planned.design().scheme()).isEqualTo("bd-ir");
    assertThat(plan(Setting.PAPER, Schemes.AUTO, "")).isEqualTo(planned);
    assertThatThrownBy(() -> DesignRequest.of("raptor")).hasMessageContaining("'raptor'");
  }
}
