package dev.outpace.coding.plan;

import java.util.List;
import java.util.Set;

/** A family of designs. To add one, implement this and list it in {@link Schemes}. */
interface Scheme {
  String name();

  /** The parameters that can be set by hand. */
  Set<Knob> knobs();

  /**
   * The designs worth comparing, at least one, all within the storage limit. Among equals the
   * search takes the first.
   *
   * @throws dev.outpace.coding.BadInputException if what was set by hand cannot work
   */
  List<Candidate> candidates(DesignProblem brief);

  /** Whether a cluster gets this scheme's outer code even where repetition would be faster. */
  default boolean insistsOnCode() {
    return false;
  }

  /** Whether users expect it to survive a node that never answers. */
  default boolean redundant() {
    return true;
  }
}
