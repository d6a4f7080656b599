package dev.outpace.coding.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.Study.Finding;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Choosing for a rate of requests. */
class LoadPlannerTest {
  /** All of W takes 148 ms on one node, so five do at most 33.75 requests a second. */
  private static final Setting BUSY =
      Setting.PAPER.withRows(1000).withCols(1_000_000).withDelays(Delays.parse("exp:1ms"));

  private static final CostBasis BUILT = CostBasis.built(Costs.defaults(BUSY.arithmetic()));

  private static Study study(Setting setting, CostBasis basis, String... schemes) {
    Shortlist shortlist = new Shortlist(setting, basis);
    List<Candidate> designs =
        List.of(schemes).stream().map(name -> shortlist.best(DesignRequest.of(name))).toList();
    return new Study(setting, basis, designs, 1, 3000);
  }

  @Test
  void aRateBeyondTheCapacityIsMarked() {
    Setting exact = BUSY.withDelays(Delays.none());
    Finding below = study(exact.withRate(17), CostBasis.paper(), "uncoded").findings().get(0);
    Finding above = study(exact.withRate(35), CostBasis.paper(), "uncoded").findings().get(0);

    assertThat(below.capacity().orElseThrow()).isCloseTo(33.75, withinPercentage(0.5));
    assertThat(below.stable()).isTrue();
    // Pollaczek and Khinchine, for a fixed time of service S: the wait is ρ S / (2 (1 - ρ)).
    double load = 17 / 33.75;
    assertThat(below.estimate().queueMillis())
        .isCloseTo(load * (1e3 / 33.75) / (2 * (1 - load)), withinPercentage(15));
    assertThat(above.stable()).isFalse();
  }

  @Test
  void keepingUpComesBeforeSurvivingAFailure() {
    assertThat(Plans.plan(BUSY, "mds-r", "").toleratedFailures()).isPositive();

    Finding finding = study(BUSY.withRate(30), BUILT, "mds-r").findings().get(0);

    assertThat(finding.stable()).isTrue();
    assertThat(finding.candidate().toleratedFailures()).isZero();
    assertThat(finding.candidate().notices()).anyMatch(text -> text.contains("a lower --rate"));
  }

  @Test
  void shorterQueuesWinNearCapacityAndTheirFlagsSaySo() {
    Setting setting = BUSY.withDelays(Delays.parse("exp:10ms")).withRate(24);
    Candidate idle =
        new Shortlist(setting.withRate(0), CostBasis.paper()).best(DesignRequest.of("replication"));
    Candidate loaded =
        new Shortlist(setting, CostBasis.paper()).best(DesignRequest.of("replication"));
    Study study = new Study(setting, CostBasis.paper(), List.of(idle, loaded), 1, 3000);

    assertThat(loaded.schedule().longestQueueRows()).isLessThan(idle.schedule().longestQueueRows());
    assertThat(study.choice(Objective.MEAN).candidate()).isEqualTo(loaded);
    assertThat(Plans.plan(setting.withRate(0), "replication", DesignText.flags(loaded)).design())
        .isEqualTo(loaded.design());
  }

  @Test
  void whenNoneKeepsUpTheHighestCapacityWins() {
    Study study = study(BUSY.withRate(100), CostBasis.paper(), "uncoded", "mds-r");

    assertThat(study.findings()).noneMatch(Finding::stable);
    assertThat(study.choice(Objective.MEAN).capacity().orElseThrow())
        .isEqualTo(
            study.findings().stream()
                .mapToDouble(each -> each.capacity().orElseThrow())
                .max()
                .orElseThrow());
  }
}
