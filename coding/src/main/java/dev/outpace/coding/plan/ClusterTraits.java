package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.model.Setting;
import java.util.List;

/**
 * What the planner needs to know of a running cluster.
 *
 * @param batchVectors the paper's u
 * @param delay the coordinator's {@code --delay}
 * @param paced whether it emulates the paper's speeds
 * @param link its {@code --link}, one for all nodes or one for each; may be empty
 */
public record ClusterTraits(int edges, int batchVectors, String delay, boolean paced, String link) {
  /** What to plan for: a stored matrix of this shape on this cluster. */
  public Setting setting(int rows, int cols, Arithmetic arithmetic, Costs costs) {
    Setting setting =
        Setting.PAPER
            .withRows(rows)
            .withCols(cols)
            .withEdges(edges)
            .withUsers(batchVectors)
            .withArithmetic(arithmetic)
            .withDelays(straggling())
            .withLinks(links());
    return paced ? setting : setting.atFullSpeed(costs);
  }

  /** The links that the cluster emulates. Real ones are unknown, and taken to cost nothing. */
  private List<Link> links() {
    return link.isEmpty() || link.equals(Link.IDEAL.spec())
        ? List.of()
        : Link.parseAll(link, edges);
  }

  /** A trace is in a file that only the coordinator has read, so the paper's delays stand in. */
  private Delays straggling() {
    try {
      return Delays.parse(delay);
    } catch (BadInputException trace) {
      return Setting.PAPER.delays();
    }
  }
}
