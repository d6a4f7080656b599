package dev.outpace.runtime.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.ClusterTraits;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.LoadPlan;
import dev.outpace.coding.plan.LoadRequest;
import dev.outpace.coding.plan.Objective;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.v1.ModelSpec;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModelSpecsTest {
  private static final LoadRequest UNCODED =
      LoadRequest.DEFAULT.withScheme(Schemes.named("uncoded"));

  @Test
  void keepsAllThatWasAsked() {
    LoadRequest request =
        UNCODED
            .withParametersOf(
                DesignRequest.of("auto").with("outer-rate", "1/2").withObjective(Objective.P99))
            .withStorage(List.of(0.5, 0.7))
            .withSpeeds(List.of(2.0))
            .withDecodeAt(DecodeSite.USER)
            .withField(Field.REAL)
            .withTolerance(1e-8);
    LoadPlan plan = plan(request);
    ModelSpec spec = ModelSpecs.of("m", plan);
    assertThat(ModelSpecs.request(spec, () -> Schemes.named("hedged"))).contains(request);
    assertThat(Scalings.quantization(spec)).isEqualTo(plan.quantization());
    assertThat(Scalings.rows(spec)).isEqualTo(7);
  }

  @Test
  void knowsWhoChoseTheField() {
    ModelSpec open = ModelSpecs.of("m", plan(UNCODED));
    assertThat(ModelSpecs.fieldByValues(open)).isTrue();
    assertThat(ModelSpecs.fieldByValues(open.toBuilder().clearRequest().build())).isFalse();
    assertThat(ModelSpecs.fieldByValues(ModelSpecs.of("m", plan(UNCODED.withField(Field.REAL)))))
        .isFalse();
  }

  @Test
  void refusesPlanesThatDoNotFitTheDesign() {
    for (int planes : new int[] {-1, 0, 2, 7}) {
      ModelSpec.Builder spec = ModelSpecs.of("m", plan(UNCODED)).toBuilder();
      spec.getPrecisionBuilder().setPlanes(planes).setPlaneBase(100);
      assertThatThrownBy(() -> Scalings.rows(spec.build())).isInstanceOf(BadInputException.class);
    }
  }

  private static LoadPlan plan(LoadRequest request) {
    ClusterTraits cluster = new ClusterTraits(2, 10, "none", false, "");
    return LoadPlan.of(
        request, Field.REAL, 7, 500, cluster, Costs.defaults(Field.REAL.arithmetic()));
  }
}
