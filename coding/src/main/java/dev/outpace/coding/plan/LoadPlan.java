package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Quantization;
import dev.outpace.coding.numbers.RowQuantizer;
import dev.outpace.coding.numbers.Tolerance;
import dev.outpace.coding.scheme.Design;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Every decision of a load, made before a row of W is sent: how W becomes field elements, and the
 * design. Whoever loads, be it a client or the coordinator, gets the same model from the same
 * request.
 *
 * @param rows of W as its user knows it; the design is for the stored rows
 * @param toleratedFailures how many nodes, whichever they are, may never answer
 * @param notices sentences to show the user
 * @param explanations those of them that only explain a choice or a cost, and warn of nothing
 */
public record LoadPlan(
    LoadRequest request,
    Quantization quantization,
    int rows,
    int cols,
    Design design,
    int toleratedFailures,
    List<String> notices,
    List<String> explanations) {

  /**
   * Plans the load of a W of this shape.
   *
   * @param field the request's settled field, or else the one that the values need
   * @throws BadInputException if what was asked cannot work
   */
  public static LoadPlan of(
      LoadRequest request, Field field, int rows, int cols, ClusterTraits cluster, Costs costs) {
    return of(request, quantization(request, field, cols), rows, cols, cluster, costs);
  }

  /** As above, for a W whose quantization is fixed, such as one that is stored already. */
  public static LoadPlan of(
      LoadRequest request,
      Quantization quantization,
      int rows,
      int cols,
      ClusterTraits cluster,
      Costs costs) {
    Setting setting =
        cluster
            .setting(quantization.storedRows(rows), cols, quantization.arithmetic(), costs)
            .withSpeeds(request.speeds())
            .withDecodeAt(request.decodeAt());
    setting = request.storage().isEmpty() ? setting : setting.withStorage(request.storage());
    Planned planned = Planner.best(setting, request.design(quantization.field()), costs);
    Optional<String> cost =
        request.tolerance() == null ? Optional.empty() : quantization.costNotice(cols);
    return new LoadPlan(
        request,
        quantization,
        rows,
        cols,
        planned.design(),
        planned.toleratedFailures(),
        Stream.concat(cost.stream(), planned.notices().stream()).toList(),
        Stream.concat(cost.stream(), planned.explanations().stream()).toList());
  }

  /** How a W of this width becomes field elements under this request. */
  public static Quantization quantization(LoadRequest request, Field field, int cols) {
    return Quantization.of(
        field, Objects.requireNonNullElse(request.tolerance(), Tolerance.DEFAULT), cols);
  }

  /** A new one, to be given every row of W. */
  public RowQuantizer quantizer() {
    return new RowQuantizer(quantization, rows, cols);
  }
}
