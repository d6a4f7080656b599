package dev.outpace.coding.scheme;

import dev.outpace.coding.Part;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The rule of Section III-C: stop when this many nodes, the paper's ξ, have finished their queues.
 * What the others have computed is left out, unless the finished queues are too short to decode.
 */
public record WholeNodesRule(int nodes) implements StopRule {
  static final String KIND = "whole-nodes";

  static WholeNodesRule read(Part part) {
    return new WholeNodesRule(part.intValue("nodes"));
  }

  @Override
  public Part store() {
    return Part.of(KIND).withInteger("nodes", nodes);
  }

  @Override
  public void check(Schedule schedule) {
    DesignChecks.within("nodes to wait for", nodes, 1, schedule.edges() - idleNodes(schedule));
  }

  @Override
  public boolean isMet(Progress progress) {
    return progress.finishedNodes() >= nodes && progress.mayDecode();
  }

  @Override
  public int[] counted(Progress progress) {
    Progress finished = progress.ofFinishedNodes();
    return isMet(finished) ? finished.done() : progress.done();
  }

  @Override
  public int fewestNodes(Schedule schedule) {
    return Math.max(
        nodes + idleNodes(schedule), schedule.fewestNodesFor(schedule.sourceSymbols(), 0));
  }

  @Override
  public int expectedSymbols(Schedule schedule) {
    return (int) Math.max(schedule.sourceSymbols(), schedule.fewestDistinct(nodes));
  }

  @Override
  public OptionalInt finishedAtStop(Schedule schedule) {
    return fewestNodes(schedule) == nodes ? OptionalInt.of(nodes) : OptionalInt.empty();
  }

  @Override
  public Map<String, Object> parameters(Schedule schedule) {
    return Map.of("wait-for", nodes);
  }

  private static int idleNodes(Schedule schedule) {
    return (int)
        IntStream.range(0, schedule.edges())
            .filter(node -> schedule.queueSymbols(node) == 0)
            .count();
  }
}
