package dev.outpace.lab.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of an experiment besides its requests: the content of {@code run.json}.
 *
 * @param seed as text, since JSON readers round large numbers
 * @param ending {@link #COMPLETE}, or why the experiment stopped early
 * @param swept the parameters that differ between points
 */
public record RunRecord(
    int formatVersion,
    String title,
    String started,
    String seed,
    String ending,
    Machine machine,
    List<String> swept,
    List<Point> points) {
  public static final int FORMAT_VERSION = 1;
  public static final String COMPLETE = "complete";

  /** The machine that drove the experiment. */
  public record Machine(String version, String jdk, String os, int cores) {}

  /**
   * One point of the sweep.
   *
   * @param settings every parameter that has a value, as text
   * @param localMs the paper's ψ
   * @param kernels what the edge nodes multiply with
   * @param models null unless the point ran to its end
   */
  public record Point(
      int point,
      Map<String, String> settings,
      int users,
      boolean paced,
      double localMs,
      List<String> kernels,
      List<Design> designs,
      WarmUp warmUp,
      List<Fault> faults,
      @Nullable Models models) {}

  /** The parameters that the planner chose for a variant. */
  public record Design(
      Variant variant,
      String scheme,
      double outerRate,
      double innerRate,
      int shardRows,
      int toleratedFailures) {}

  /** The requests that came first and are not counted. Wrong answers among them still count. */
  public record WarmUp(double seconds, long requests, long failures, long wrong) {}

  /**
   * An entry of the fault schedule.
   *
   * @param atMs when it began to be applied, on the clock of {@link Row#sentMs}
   * @param appliedMs when it was in force
   * @param repair whether it ends a fault, as {@code heal} and {@code restart} do
   * @param variant null if it hit all variants at once
   * @param outcome what was done, or why not
   */
  public record Fault(
      double atMs,
      double appliedMs,
      String kind,
      String node,
      boolean repair,
      @Nullable Variant variant,
      boolean fired,
      String outcome) {}

  /** How many models were loaded, and those that gave no right answer once all faults had ended. */
  public record Models(int loaded, List<String> lost) {}
}
