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
 * @param simulated whether the requests ran in the latency model, with no cluster
 * @param sweeps none if the experiment has one point
 * @param inputs the copies of its files, as paths within the folder
 * @param fingerprints what each point measures, by {@link Point#id}, so that a run can be resumed
 */
public record RunRecord(
    int formatVersion,
    String title,
    String started,
    String seed,
    String ending,
    Machine machine,
    List<String> swept,
    List<Point> points,
    boolean simulated,
    List<Sweep> sweeps,
    List<String> inputs,
    Map<String, String> fingerprints) {
  public static final int FORMAT_VERSION = 3;
  public static final String COMPLETE = "complete";

  /**
   * Points that belong in one figure.
   *
   * @param name empty for the only sweep of an experiment
   * @param parameters those that differ between its points
   * @param points their numbers
   */
  public record Sweep(String name, List<String> parameters, List<Integer> points) {}

  /** The machine that drove the experiment. */
  public record Machine(String version, String jdk, String os, int cores) {}

  /**
   * One point of the sweep under one seed. Under several seeds, as many share its number.
   *
   * @param settings every parameter that has a value, as text
   * @param gateway whether each user process merged its users' vectors into one query
   * @param queries the queries that make up a request
   * @param independent whether one request's latency says nothing about the next one's
   * @param localMs the paper's ψ
   * @param kernels what the edge nodes multiply with
   * @param computed null unless the point ran to its end and no node was restarted
   * @param models null unless the point ran to its end
   */
  public record Point(
      int point,
      String seed,
      Map<String, String> settings,
      int users,
      boolean gateway,
      int queries,
      boolean independent,
      boolean paced,
      double localMs,
      List<String> kernels,
      List<Design> designs,
      WarmUp warmUp,
      List<Fault> faults,
      @Nullable List<Computed> computed,
      @Nullable Models models) {

    /** Tells it from the other points, and from the same point under other seeds. */
    public String id() {
      return id(point, seed);
    }

    public static String id(int point, String seed) {
      return point + "/" + seed;
    }

    /** Whether several requests could be in flight at once. */
    public boolean concurrent() {
      return settings.containsKey("rate") || !settings.getOrDefault("in-flight", "1").equals("1");
    }
  }

  /**
   * The parameters that the planner chose for a variant.
   *
   * @param code the kind of code that was stored; null in results that did not record it
   * @param capacity the most requests a second that the model serves on these delays; null without
   *     a pace
   * @param load the share of the cluster's capacity that an open loop asked for; else null
   */
  public record Design(
      Variant variant,
      String scheme,
      @Nullable String code,
      double outerRate,
      double innerRate,
      int shardRows,
      int toleratedFailures,
      @Nullable Double capacity,
      @Nullable Double load) {}

  /** The requests that came first and are not counted. Wrong answers among them still count. */
  public record WarmUp(double seconds, long requests, long failures, long wrong) {}

  /**
   * An entry of the fault schedule.
   *
   * @param atMs when it began to be applied, on the clock of {@link Row#sentMs}
   * @param appliedMs when it was in force
   * @param nodes all that it hit, with those that share a process; null in earlier releases
   * @param repair whether it ends a fault, as {@code heal} and {@code restart} do
   * @param variant null if it hit all variants at once
   * @param outcome what was done, or why not
   */
  public record Fault(
      double atMs,
      double appliedMs,
      String kind,
      String node,
      @Nullable List<String> nodes,
      boolean repair,
      @Nullable Variant variant,
      boolean fired,
      String outcome) {}

  /** The rows that all nodes multiplied for the counted requests of variants that share a model. */
  public record Computed(List<Variant> variants, long rows) {}

  /** How many models were loaded, and those that gave no right answer once all faults had ended. */
  public record Models(int loaded, List<String> lost) {}
}
