package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.Map;

/**
 * Stop as soon as the symbols decode. Counting can tell only that there are k of them; the rank is
 * for the code to test.
 */
public record DecodableRule() implements StopRule {
  static final String KIND = "decodable";

  @Override
  public Part store() {
    return Part.of(KIND);
  }

  @Override
  public void check(Schedule schedule) {}

  @Override
  public boolean isMet(Progress progress) {
    return progress.mayDecode();
  }

  @Override
  public int fewestNodes(Schedule schedule) {
    return schedule.fewestNodesFor(schedule.sourceSymbols(), 0);
  }

  @Override
  public int expectedSymbols(Schedule schedule) {
    return schedule.sourceSymbols();
  }

  @Override
  public boolean awaitsRank() {
    return true;
  }

  @Override
  public Map<String, Object> parameters(Schedule schedule) {
    return Map.of();
  }
}
