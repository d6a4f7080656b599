package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Design;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The registry of built-in schemes. */
public final class Schemes {
  /** Stands for whichever scheme is best. */
  public static final String AUTO = "auto";

  /** In a list of schemes, stands for every built-in one. */
  public static final String ALL = "all";

  /** The paper's best scheme. */
  public static final String DEFAULT = "rateless-ir";

  /** Simplest first, since {@link #AUTO} takes the first among equals. */
  private static final List<Scheme> BUILT_IN =
      List.of(
          new Uncoded(),
          new Replication(),
          new Hedged(),
          new MdsR(),
          new MdsIr(),
          new RatelessIr(),
          new AccumulateIr(),
          new BlockDiagonalIr());

  private static final Scheme BEST = new Auto(BUILT_IN);

  /**
   * A load waits for the search, so by default it leaves out the schemes that take long to plan or
   * seldom win: bd-ir decodes for less than the other codes, and hedged is replication held back.
   */
  private static final Scheme USUAL_BEST =
      new Auto(Stream.of("uncoded", "replication", "bd-ir").map(Schemes::named).toList());

  private static final List<SchemeParameter<?>> PARAMETERS =
      Stream.concat(
              BUILT_IN.stream().flatMap(scheme -> scheme.parameters().stream()),
              Stream.of(Parameters.PRIVATE))
          .distinct()
          .toList();

  private Schemes() {}

  /** Every scheme but {@link #AUTO}. */
  public static List<Scheme> builtIn() {
    return BUILT_IN;
  }

  public static List<String> names() {
    return BUILT_IN.stream().map(Scheme::name).toList();
  }

  /** The names of those that have designs in this arithmetic. */
  public static List<String> names(Arithmetic arithmetic) {
    return BUILT_IN.stream()
        .filter(scheme -> scheme.supports(arithmetic))
        .map(Scheme::name)
        .toList();
  }

  /**
   * The scheme that makes designs like a stored one. Release 0.2.0 stored its repeat-accumulate
   * designs under the name rateless-ir.
   */
  public static String nameOf(Design stored) {
    return stored.code().kind().equals(AccumulateSpec.KIND) ? AccumulateIr.NAME : stored.scheme();
  }

  /** The parameters of all schemes, each once. */
  public static List<SchemeParameter<?>> parameters() {
    return PARAMETERS;
  }

  /** The built-in scheme of this name, or {@link #AUTO}. Case does not matter. */
  public static Optional<Scheme> find(String name) {
    return Stream.concat(BUILT_IN.stream(), Stream.of(BEST))
        .filter(scheme -> scheme.name().equalsIgnoreCase(name))
        .findFirst();
  }

  /** As {@link #find}, but refuses an unknown name. */
  public static Scheme named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "'%s' is not a scheme; use %s, %s, or a scheme file such as mine.yaml."
                        .formatted(name, String.join(", ", names()), AUTO)));
  }

  /**
   * The scheme of a load that names none: the planner's choice for whole and real numbers, and
   * otherwise the paper's. That also serves where no one scheme has all the parameters given.
   */
  static Scheme byDefault(Field field, List<SchemeParameter<?>> setByHand) {
    return Stream.of(USUAL_BEST, BEST)
        .filter(auto -> field != Field.GF2)
        .filter(
            auto ->
                auto.contenders().stream()
                    .anyMatch(each -> each.parameters().containsAll(setByHand)))
        .findFirst()
        .orElse(named(DEFAULT));
  }

  static Optional<SchemeParameter<?>> parameter(String key) {
    return PARAMETERS.stream().filter(each -> each.key().equals(key)).findFirst();
  }
}
