package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Plans.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.DecodableRule;
import dev.outpace.coding.scheme.Design;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrivatePlannerTest {
  private static final Setting SMALL = Setting.PAPER.withRows(600).withArithmetic(Arithmetic.PRIME);
  private static final Pattern REMEDY = Pattern.compile("give (--storage \\S+) or more");
  private static final int[][] PARITY = {{1, 0}, {0, 1}, {1, 1}};

  @Test
  void everySchemeKeepsZOrNamesAStorageThatDoes() {
    Random random = new Random(4);
    int refused = 0;
    for (int trial = 0; trial < 64; trial++) {
      Setting setting = Plans.awkward(random).withEdges(2 + random.nextInt(6));
      if (trial % 5 == 0) {
        setting = setting.withStorage(random.doubles(setting.edges(), 0.2, 1).boxed().toList());
      }
      List<String> schemes = Schemes.names(setting.arithmetic());
      String scheme = schemes.get(trial % schemes.size());
      int z = 1 + random.nextInt(Math.min(2, setting.edges() - 1));
      Design design;
      try {
        design = plan(setting, scheme, "--private " + z).design();
      } catch (BadInputException refusal) {
        refused++;
        setting = setting.withStorage(Storage.parse(remedy(refusal).split(" ", -1)[1]));
        design = plan(setting, scheme, "--private " + z).design();
      }
      assertThat(design.privacy()).isEqualTo(z);
      Plans.assertSound(setting, design, random);
    }
    assertThat(refused).isBetween(10, 54);
  }

  @ParameterizedTest
  @CsvSource({
    "rateless-ir, --private 1, 1",
    "bd-ir, --private 1, 1",
    "hedged, --private 1, 1",
    "mds-r, --private 1, 1",
    "uncoded, --private 1, 0",
    "replication, --private 2, 0",
    "replication, --private 2 --storage 1, 2",
    "bd-ir, --private 1 --outer-rate 1/2 --storage 0.8, 1"
  })
  void survivesWhatTheStorageAllows(String scheme, String flags, int failures) {
    Planned planned = plan(SMALL, scheme, flags);
    assertThat(planned.toleratedFailures()).isEqualTo(failures);
    assertThat(planned.notices()).anyMatch(notice -> notice.contains("times the work"));
  }

  @ParameterizedTest
  @CsvSource({
    "auto, --private 3, --storage 0.8",
    "mds-r, --private 1 --storage 0.3, --storage 0.4",
    "bd-ir, --private 1 --outer-rate 1/2, --storage 0.8"
  })
  void tooLittleStorageIsRefusedWithOneThatWorks(String scheme, String flags, String remedy) {
    assertThatThrownBy(() -> plan(SMALL, scheme, flags)).hasMessageContaining("give " + remedy);
    assertThat(plan(SMALL, scheme, flags + " " + remedy).design().privacy()).isPositive();
  }

  @Test
  void soAreTooFewNodesAndTooFewCopies() {
    assertThatThrownBy(() -> plan(SMALL, "auto", "--private 5 --storage 1"))
        .hasMessageContainingAll("at least 6 edge nodes", "--private 4 with --storage 1");
    assertThatThrownBy(() -> plan(SMALL, "replication", "--private 1 --inner-rate 1"))
        .hasMessageContaining("without its rates");
    assertThatThrownBy(() -> plan(SMALL, "auto", "--private -1")).hasMessageContaining("from 0");
  }

  @Test
  void zeroChangesNothing() {
    assertThat(plan(SMALL, "bd-ir", "--private 0")).isEqualTo(plan(SMALL, "bd-ir", ""));
  }

  @Test
  void theFlagsThatPlanPrintsKeepZ() {
    Candidate best =
        new Shortlist(SMALL, CostBasis.built(Costs.defaults(Arithmetic.PRIME)))
            .best(DesignRequest.of("bd-ir").with("private", "1"));
    assertThat(plan(SMALL, "bd-ir", DesignText.flags(best)).design()).isEqualTo(best.design());
  }

  @Test
  void aSchemeFileWithoutAnAssignmentGetsItsCopies() {
    Planned planned = fromFile(null, 6);
    assertThat(planned.design().innerRate()).isEqualTo(0.5);
    assertThat(planned.toleratedFailures()).isOne();
  }

  @Test
  void anAssignmentIsJudgedByTheBlocksThatHaveEnoughCopies() {
    assertThat(fromFile(new int[][] {{0, 1}, {1, 2}, {2, 0}}, 3).toleratedFailures()).isZero();
    assertThat(fromFile(new int[][] {{0, 1}, {1, 2}, {0}}, 3).notices())
        .anyMatch(notice -> notice.contains("1 of its 3 coded blocks on fewer than 2 nodes"));
    assertThatThrownBy(() -> fromFile(new int[][] {{0, 1}, {1}, {2}}, 3))
        .hasMessageContainingAll("mine.yaml", "list more blocks in 2 queues", "--storage 1.");
  }

  @Test
  void aCheckOfTheFileNamesTheNodesThatItThenNeeds() {
    FileScheme scheme =
        new FileScheme("mine", "mine.yaml", Generator.of(PARITY), null, new DecodableRule());
    SchemeCheck check = SchemeCheck.of(scheme, SMALL.withEdges(4), Field.GF2, false, 1);
    assertThat(check.losses().get(0).fatal()).containsExactly(List.of(1), List.of(2));
  }

  private static Planned fromFile(int[][] queues, int edges) {
    Scheme scheme =
        new FileScheme("mine", "mine.yaml", Generator.of(PARITY), queues, new DecodableRule());
    return Planner.best(
        SMALL.withEdges(edges),
        DesignRequest.of(scheme).with("private", "1"),
        Costs.defaults(Arithmetic.PRIME));
  }

  private static String remedy(BadInputException refusal) {
    Matcher matcher = REMEDY.matcher(refusal.getMessage());
    assertThat(matcher.find()).as(refusal.getMessage()).isTrue();
    return matcher.group(1);
  }
}
