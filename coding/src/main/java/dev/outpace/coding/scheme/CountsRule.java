package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.Map;

/**
 * The rule of Sections IV and V: stop at {@code distinct} different symbols and {@code total}, the
 * paper's p, in all.
 *
 * @param discardExtra whether only the {@code distinct} symbols of highest diversity are kept
 */
public record CountsRule(int distinct, int total, boolean discardExtra) implements StopRule {
  static final String KIND = "counts";

  static CountsRule read(Part part) {
    return new CountsRule(
        part.intValue("distinct"), part.intValue("total"), part.intValue("discard-extra") != 0);
  }

  @Override
  public Part store() {
    return Part.of(KIND)
        .withInteger("distinct", distinct)
        .withInteger("total", total)
        .withInteger("discard-extra", discardExtra ? 1 : 0);
  }

  @Override
  public void check(Schedule schedule) {
    DesignChecks.within(
        "distinct symbols to stop at",
        distinct,
        schedule.sourceSymbols(),
        schedule.fewestDistinct(schedule.edges()));
    DesignChecks.within("symbols in all to stop at", total, 0, schedule.storedSymbols());
  }

  @Override
  public boolean isMet(Progress progress) {
    return progress.total() >= Math.max(total, distinct) && progress.distinct() >= distinct;
  }

  @Override
  public int fewestNodes(Schedule schedule) {
    return schedule.fewestNodesFor(distinct, total);
  }

  @Override
  public int expectedSymbols(Schedule schedule) {
    return distinct;
  }

  @Override
  public int mostKept() {
    return discardExtra ? distinct : Integer.MAX_VALUE;
  }

  @Override
  public Map<String, Object> parameters(Schedule schedule) {
    return Map.of("min-products", total * schedule.symbolRows());
  }
}
