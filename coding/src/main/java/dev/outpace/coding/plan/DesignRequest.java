package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks of the planner. A parameter that is not set is the planner's choice.
 *
 * @param values the parameters that were set by hand, by key, as they were written
 * @param storageGiven whether the user named the setting's storage. A scheme file decides what its
 *     nodes store, and is held to the limit only then.
 */
public record DesignRequest(
    Scheme definition, Map<String, String> values, Objective objective, boolean storageGiven) {
  public DesignRequest {
    values = Map.copyOf(values);
  }

  /** Leaves everything but the scheme to the planner, which minimises the mean. */
  public static DesignRequest of(Scheme scheme) {
    return new DesignRequest(scheme, Map.of(), Objective.MEAN, false);
  }

  /** As {@link #of(Scheme)}, for a built-in scheme or {@link Schemes#AUTO}. */
  public static DesignRequest of(String name) {
    return of(Schemes.named(name));
  }

  /** The name of the scheme. */
  public String scheme() {
    return definition.name();
  }

  public DesignRequest withScheme(Scheme scheme) {
    return new DesignRequest(scheme, values, objective, storageGiven);
  }

  public DesignRequest withScheme(String name) {
    return withScheme(Schemes.named(name));
  }

  public DesignRequest withObjective(Objective value) {
    return new DesignRequest(definition, values, value, storageGiven);
  }

  public DesignRequest withStorageGiven(boolean given) {
    return new DesignRequest(definition, values, objective, given);
  }

  /** Sets one of {@link Schemes#parameters} by its key, and refuses a value out of its range. */
  public DesignRequest with(String key, String text) {
    SchemeParameter<?> parameter =
        Schemes.parameter(key)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "No scheme has a parameter '%s'; 'outpace scheme list' shows them all."
                            .formatted(key)));
    var unused = parameter.parse(text);
    Map<String, String> more = new HashMap<>(values);
    more.put(key, text.strip().replace(" ", ""));
    return new DesignRequest(definition, more, objective, storageGiven);
  }

  /** The value that was set by hand, or null. */
  public <T> @Nullable T get(SchemeParameter<T> parameter) {
    String text = values.get(parameter.key());
    return text == null ? null : parameter.parse(text);
  }

  boolean has(SchemeParameter<?> parameter) {
    return values.containsKey(parameter.key());
  }

  /** Z, or 0 if the nodes may see the vectors. */
  public int privacy() {
    return Objects.requireNonNullElse(get(Parameters.PRIVATE), 0);
  }

  /** Those that only some schemes have. */
  List<SchemeParameter<?>> setByHand() {
    return Schemes.parameters().stream()
        .filter(each -> has(each) && !each.equals(Parameters.PRIVATE))
        .toList();
  }
}
