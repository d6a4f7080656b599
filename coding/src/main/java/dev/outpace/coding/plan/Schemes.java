package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import java.util.List;

/** The registry of schemes. */
public final class Schemes {
  /** Stands for whichever scheme is best. */
  public static final String AUTO = "auto";

  /** The paper's best scheme. */
  public static final String DEFAULT = "rateless-ir";

  /** Simplest first, since {@link #AUTO} takes the first among equals. */
  static final List<Scheme> ALL =
      List.of(
          new Uncoded(),
          new Replication(),
          new Hedged(),
          new MdsR(),
          new MdsIr(),
          new RatelessIr(),
          new BlockDiagonalIr());

  private Schemes() {}

  public static List<String> names() {
    return ALL.stream().map(Scheme::name).toList();
  }

  static Scheme named(String name) {
    return ALL.get(names().indexOf(name));
  }

  static void check(String name) {
    if (!name.equals(AUTO) && !names().contains(name)) {
      throw new BadInputException(
          "'%s' is not a scheme; use %s or %s.".formatted(name, String.join(", ", names()), AUTO));
    }
  }
}
