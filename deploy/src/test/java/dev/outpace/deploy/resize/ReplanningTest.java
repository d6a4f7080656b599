package dev.outpace.deploy.resize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.ClusterTraits;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.FileScheme;
import dev.outpace.coding.plan.LoadPlan;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.DecodableRule;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.WholeNodesRule;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.v1.ModelSpec;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReplanningTest {
  private static final Costs COSTS = Costs.defaults(Arithmetic.BINARY);
  private static final Generator PARITY =
      Generator.of(new int[] {1, 0}, new int[] {0, 1}, new int[] {1, 1});
  private static final LoadRequest COPIES = scheme("replication");

  @Test
  void aModelGetsTheDesignThatALoadOntoTheNewNodesWould() {
    LoadRequest request = COPIES.withStorage(List.of(0.5));
    assertThat(resized(loaded(request, 3), 4)).isEqualTo(loaded(request, 4));
  }

  @Test
  void aModelThatIsWhereItShouldBeIsLeftAlone() {
    ModelSpec model = loaded(COPIES, 3);
    assertThat(plan(model, Target.of(3)).changes()).isFalse();
    assertThat(plan(unrecorded(model), Target.of(3)).changes()).isFalse();

    Target tighter = new Target(3, List.of(0.4), List.of(1.0, 2.0));
    Move move = plan(model, tighter);
    assertThat(move.changes()).isTrue();
    assertThat(plan(move.request().getSpec(), tighter).changes()).isFalse();
  }

  @Test
  void listsAreCutOrExtendedToTheNewNodes() {
    ModelSpec model =
        loaded(COPIES.withStorage(List.of(0.8, 0.4, 0.6)).withSpeeds(List.of(1.0, 2.0, 3.0)), 3);
    assertThat(resized(model, 4).getRequest().getStorageList()).containsExactly(0.8, 0.4, 0.6, 0.4);
    assertThat(resized(model, 2).getRequest().getStorageList()).containsExactly(0.8, 0.4);
    assertThat(resized(model, 2).getRequest().getSpeedsList()).containsExactly(1.0, 2.0);
    assertThatThrownBy(() -> new Target(2, List.of(0.5, 0.5, 0.5), List.of()))
        .hasMessageContaining("3 storage limits for 2 edge nodes");
  }

  @Test
  void aLimitThatWasGivenHoldsAndTheDefaultGivesWay() {
    ModelSpec limited = loaded(COPIES.withStorage(List.of(0.4)), 3);
    assertThatThrownBy(() -> resized(limited, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("2 edge nodes would hold only 0.8 of 'w'")
        .hasMessageContaining("--storage 1/2");
    assertThat(plan(limited, new Target(2, List.of(0.5), List.of())).changes()).isTrue();
    assertThat(plan(loaded(COPIES, 3), Target.of(1)).notices())
        .anyMatch(notice -> notice.contains("storage is raised"));
  }

  @Test
  void theUserHearsWhatTheNewDesignSurvives() {
    assertThat(plan(loaded(COPIES.withStorage(List.of(1.0)), 3), Target.of(2)).notices())
        .contains("It survives the loss of any 1 of 2 nodes.");
    assertThat(plan(loaded(scheme("uncoded"), 3), Target.of(2)).notices())
        .contains("It survives no failure.");
  }

  @Test
  void parametersThatWereSetByHandMustStillWork() {
    DesignRequest byHand = DesignRequest.of("mds-r").with("wait-for", "3");
    ModelSpec model = loaded(scheme("mds-r").withParametersOf(byHand), 4);
    assertThatThrownBy(() -> resized(model, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("'w' cannot be spread over 2 edge nodes")
        .hasMessageContaining("--wait-for 3");
  }

  @Test
  void aSchemeFileIsDealtAgainUnlessItsAssignmentOrItsRuleForbidsIt() {
    LoadRequest dealt = file(null, new DecodableRule());
    assertThat(resized(loaded(dealt, 3), 2)).isEqualTo(loaded(dealt, 2));
    assertThat(design(resized(unrecorded(loaded(dealt, 3)), 2)))
        .isEqualTo(design(loaded(dealt, 2)));

    ModelSpec listed = loaded(file(new int[][] {{2}, {1}, {0}}, new DecodableRule()), 3);
    for (ModelSpec model : List.of(listed, unrecorded(listed))) {
      assertThatThrownBy(() -> resized(model, 4))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("has an assignment for 3 edge nodes, not 4");
    }
    assertThatThrownBy(() -> resized(loaded(file(null, new WholeNodesRule(2)), 3), 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nodes to wait for");
  }

  @Test
  void aModelWithoutARequestKeepsItsSchemeAndItsShare() {
    DesignRequest after = DesignRequest.of("hedged").with("hedge-after", "7ms");
    LoadRequest request = scheme("hedged").withParametersOf(after).withStorage(List.of(0.8));
    assertThat(design(resized(unrecorded(loaded(request, 3)), 4)))
        .isEqualTo(design(loaded(request, 4)));

    LoadRequest uncoded = scheme("uncoded");
    assertThat(design(resized(unrecorded(loaded(uncoded, 4)), 2)))
        .isEqualTo(design(loaded(uncoded, 2)));
  }

  @Test
  void aRepeatAccumulateModelThatIsCalledRatelessIrKeepsItsCode() {
    Costs costs = Costs.defaults(Arithmetic.PRIME);
    ModelSpec today =
        ModelSpecs.of(
            "w", LoadPlan.of(scheme("accumulate-ir"), Field.INT, 6000, 8, cluster(5), costs));
    ModelSpec.Builder older = today.toBuilder();
    older.getDesignBuilder().setScheme("rateless-ir");
    older.getRequestBuilder().setScheme("rateless-ir");

    assertThat(plan(older.build(), Target.of(5)).changes()).isFalse();
    for (ModelSpec model : List.of(older.build(), unrecorded(older.build()))) {
      Move move = plan(model, Target.of(4));
      ModelSpec moved = move.request().getSpec();
      assertThat(design(moved).code().kind()).isEqualTo("repeat-accumulate");
      assertThat(move.notices())
          .contains("It keeps its repeat-accumulate code, now under the scheme accumulate-ir.");
      assertThat(design(resized(moved, 6)).code().kind()).isEqualTo("repeat-accumulate");
    }
  }

  @Test
  void theUserHearsOfAnotherCode() {
    assertThat(plan(loaded(scheme("rateless-ir"), 5), Target.of(1)).notices())
        .contains("Its code changes from lt to none.");
  }

  private static LoadRequest scheme(String name) {
    return LoadRequest.DEFAULT.withScheme(Schemes.named(name));
  }

  private static LoadRequest file(int[][] queues, StopRule stop) {
    return LoadRequest.DEFAULT.withScheme(
        new FileScheme("mine", "mine.yaml", PARITY, queues, stop));
  }

  private static ClusterTraits cluster(int edges) {
    return new ClusterTraits(edges, 10, "none", false, "none");
  }

  private static ModelSpec loaded(LoadRequest request, int edges) {
    return ModelSpecs.of("w", LoadPlan.of(request, Field.GF2, 120, 8, cluster(edges), COSTS));
  }

  private static ModelSpec unrecorded(ModelSpec model) {
    return model.toBuilder().clearRequest().build();
  }

  private static Design design(ModelSpec model) {
    return Designs.unpack(model.getDesign());
  }

  private static Move plan(ModelSpec model, Target target) {
    return Replanning.plan(model, target, cluster(model.getDesign().getEdges()), COSTS);
  }

  private static ModelSpec resized(ModelSpec model, int edges) {
    return plan(model, Target.of(edges)).request().getSpec();
  }
}
