package dev.outpace.coding.plan;

import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.numbers.Tolerance;
import dev.outpace.coding.scheme.DecodeSite;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of a load. Whatever is null or empty was left open. It is stored with the model,
 * so that the model can be planned again for another cluster.
 *
 * @param parameters of the scheme, by key, as they were written
 * @param storage one limit for all nodes, or one for each
 * @param speeds of the first nodes; the others have speed 1
 * @param decodeAt the site to tune the design for
 */
public record LoadRequest(
    @Nullable Scheme scheme,
    Map<String, String> parameters,
    Objective objective,
    List<Double> storage,
    List<Double> speeds,
    DecodeSite decodeAt,
    @Nullable Field field,
    @Nullable Double tolerance) {
  /** Leaves everything open. */
  public static final LoadRequest DEFAULT =
      new LoadRequest(
          null, Map.of(), Objective.MEAN, List.of(), List.of(), DecodeSite.EDGE, null, null);

  /** Refuses a tolerance that is out of range. */
  public LoadRequest {
    parameters = Map.copyOf(parameters);
    storage = List.copyOf(storage);
    speeds = List.copyOf(speeds);
    if (tolerance != null) {
      Tolerance.check(tolerance);
    }
  }

  /**
   * The field that was named; or real, if a tolerance was. Otherwise the values decide, by {@link
   * Field#widened}.
   */
  public Optional<Field> settledField() {
    return Optional.ofNullable(field == null && tolerance != null ? Field.REAL : field);
  }

  /** What this asks of the planner, for a model in this field. */
  public DesignRequest design(Field chosen) {
    DesignRequest request =
        DesignRequest.of(Schemes.AUTO)
            .withObjective(objective)
            .withStorageGiven(!storage.isEmpty());
    for (Map.Entry<String, String> parameter : parameters.entrySet()) {
      request = request.with(parameter.getKey(), parameter.getValue());
    }
    return request.withScheme(
        scheme != null ? scheme : Schemes.byDefault(chosen, request.setByHand()));
  }

  public LoadRequest withScheme(@Nullable Scheme value) {
    return with(draft -> draft.scheme = value);
  }

  /** With the parameters and the objective of this request; its scheme plays no part. */
  public LoadRequest withParametersOf(DesignRequest request) {
    return new LoadRequest(
        scheme, request.values(), request.objective(), storage, speeds, decodeAt, field, tolerance);
  }

  /** Asks that any so many nodes together learn nothing of the vectors. */
  public LoadRequest withPrivacy(int nodes) {
    Map<String, String> more = new HashMap<>(parameters);
    more.put(Parameters.PRIVATE.key(), Integer.toString(nodes));
    return new LoadRequest(scheme, more, objective, storage, speeds, decodeAt, field, tolerance);
  }

  public LoadRequest withStorage(List<Double> value) {
    return with(draft -> draft.storage = value);
  }

  public LoadRequest withSpeeds(List<Double> value) {
    return with(draft -> draft.speeds = value);
  }

  public LoadRequest withDecodeAt(DecodeSite value) {
    return with(draft -> draft.decodeAt = value);
  }

  public LoadRequest withField(@Nullable Field value) {
    return with(draft -> draft.field = value);
  }

  public LoadRequest withTolerance(@Nullable Double value) {
    return with(draft -> draft.tolerance = value);
  }

  private LoadRequest with(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return new LoadRequest(
        draft.scheme,
        parameters,
        objective,
        draft.storage,
        draft.speeds,
        draft.decodeAt,
        draft.field,
        draft.tolerance);
  }

  /** A copy that can be changed, so that each wither names one component only. */
  private final class Draft {
    @Nullable Scheme scheme = scheme();
    List<Double> storage = storage();
    List<Double> speeds = speeds();
    DecodeSite decodeAt = decodeAt();
    @Nullable Field field = field();
    @Nullable Double tolerance = tolerance();
  }
}
