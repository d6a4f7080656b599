package dev.outpace.coding.plan;

import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.RankTrials.Losses;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Schedule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What {@code scheme check} finds out about a scheme file, in the shape of its JSON.
 *
 * @param rank of the blocks on the nodes; it is full, since a lower one is refused
 * @param toleratedFailures how many nodes, whichever they are, may be lost with the rank still full
 * @param proven false if that rests on a sample of the losses
 * @param losses for one lost node, two, and so on, until no loss is survived
 */
public record SchemeCheck(
    String name,
    String field,
    int edges,
    int sourceBlocks,
    int codedBlocks,
    int nonZeros,
    int rank,
    String stop,
    List<Node> nodes,
    int toleratedFailures,
    boolean proven,
    List<Losses> losses,
    Overhead overhead,
    List<String> notices) {
  /** On many nodes, only this many sizes of loss on each side of the tolerated one are tried. */
  private static final int LOSSES_EACH_SIDE = 5;

  /** What one node, counted from 1, stores. {@code storage} is its share of W. */
  public record Node(int node, int blocks, int rows, double storage) {}

  /** The blocks beyond m that it took to decode, over random orders of the stored blocks. */
  public record Overhead(
      double meanBlocks, double meanShare, int medianBlocks, int maxBlocks, int orders) {}

  /** Runs the tests, or refuses a scheme that no cluster could load in this setting. */
  public static SchemeCheck of(
      FileScheme scheme, Setting setting, Field field, boolean storageIsLimit) {
    return of(scheme, setting, field, storageIsLimit, 0);
  }

  /** The same under {@code --private}, where a block counts only if Z + 1 nodes have it. */
  public static SchemeCheck of(
      FileScheme scheme, Setting setting, Field field, boolean storageIsLimit, int privacy) {
    RankTrials trials =
        scheme.trials(setting.withArithmetic(field.arithmetic()), storageIsLimit, privacy);
    Design design = trials.design();
    Schedule schedule = design.schedule();
    RankTrials.Tolerance tolerance = trials.tolerance();
    List<String> notices = new ArrayList<>(scheme.notices(design));
    if (schedule.toleratedFailures() < tolerance.nodes()) {
      notices.add(
          ("Its stopping rule may not be met with more than %d nodes lost; the cluster then decodes"
                  + " once it has marked those unreachable.")
              .formatted(schedule.toleratedFailures()));
    }
    return new SchemeCheck(
        scheme.name(),
        field.label(),
        design.edges(),
        schedule.sourceSymbols(),
        schedule.symbols(),
        scheme.generator().entries(),
        schedule.sourceSymbols(),
        design.stop().store().kind(),
        IntStream.range(0, design.edges()).mapToObj(node -> node(schedule, node)).toList(),
        tolerance.nodes(),
        tolerance.proven(),
        losses(trials, tolerance.nodes()),
        overhead(trials.overheads(), schedule.sourceSymbols()),
        notices);
  }

  private static Node node(Schedule schedule, int node) {
    return new Node(
        node + 1,
        schedule.queueSymbols(node),
        schedule.queueRows(node),
        Storage.share(schedule, node));
  }

  private static List<Losses> losses(RankTrials trials, int tolerated) {
    List<Losses> all = new ArrayList<>();
    int most = Math.min(trials.design().edges(), tolerated + LOSSES_EACH_SIDE);
    for (int lost = Math.max(1, tolerated + 1 - LOSSES_EACH_SIDE); lost <= most; lost++) {
      all.add(trials.losses(lost));
      if (trials.losses(lost).survived() == 0) {
        break;
      }
    }
    return all;
  }

  private static Overhead overhead(int[] sorted, int source) {
    double mean = IntStream.of(sorted).average().orElseThrow();
    return new Overhead(
        mean,
        mean / source,
        sorted[(sorted.length - 1) / 2],
        sorted[sorted.length - 1],
        sorted.length);
  }
}
