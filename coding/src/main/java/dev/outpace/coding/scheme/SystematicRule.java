package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.Map;

/**
 * The rule for a systematic code that is not MDS, whose overhead follows what is missing. It stops
 * at {@code total} symbols in all, once either every source symbol has arrived, or m are missing
 * and there are k + {@code margin} + m · {@code overheadPercent} / 100 distinct symbols.
 */
public record SystematicRule(int overheadPercent, int margin, int total) implements StopRule {
  static final String KIND = "systematic";

  static SystematicRule read(Part part) {
    return new SystematicRule(
        part.intValue("overhead-percent"), part.intValue("margin"), part.intValue("total"));
  }

  @Override
  public Part store() {
    return Part.of(KIND)
        .withInteger("overhead-percent", overheadPercent)
        .withInteger("margin", margin)
        .withInteger("total", total);
  }

  @Override
  public void check(Schedule schedule) {
    int symbols = schedule.symbols();
    DesignChecks.within("percent of overhead", overheadPercent, 0, 1000);
    DesignChecks.within("symbols of margin", margin, 0, Integer.MAX_VALUE);
    DesignChecks.within("symbols in all to stop at", total, 0, schedule.storedSymbols());
    DesignChecks.within(
        "distinct symbols stored", schedule.fewestDistinct(schedule.edges()), symbols, symbols);
  }

  @Override
  public boolean isMet(Progress progress) {
    int source = progress.sourceSymbols();
    if (progress.total() < Math.max(total, source)) {
      return false;
    }
    Coverage coverage = progress.coverage();
    return suffices(coverage.distinct() - source, source - coverage.distinctBelow(source));
  }

  /** At worst, all the symbols that some nodes lack are source symbols. */
  @Override
  public int fewestNodes(Schedule schedule) {
    int source = schedule.sourceSymbols();
    for (int nodes = schedule.fewestNodesFor(source, total); nodes < schedule.edges(); nodes++) {
      long distinct = schedule.fewestDistinct(nodes);
      if (suffices(distinct - source, Math.min(source, schedule.symbols() - distinct))) {
        return nodes;
      }
    }
    return schedule.edges();
  }

  private boolean suffices(long spare, long missing) {
    return missing == 0 || 100 * (spare - margin) >= overheadPercent * missing;
  }

  @Override
  public int expectedSymbols(Schedule schedule) {
    return schedule.sourceSymbols();
  }

  @Override
  public Map<String, Object> parameters(Schedule schedule) {
    return Map.of("min-products", total * schedule.symbolRows());
  }
}
