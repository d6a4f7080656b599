package dev.outpace.coding.plan;

import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Schedule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** μ of equation (1) for each node: as users write it, and as a design uses it. */
public final class Storage {
  private Storage() {}

  /** Reads one share of W for all nodes, or a comma list with one for each: 0.6,0.6,1/3. */
  public static List<Double> parse(String text) {
    return Arrays.stream(text.split(",", -1)).map(Rates::parse).toList();
  }

  /** The limits of a setting, in the form that {@link #parse} reads. */
  public static String format(Setting setting) {
    return IntStream.range(0, setting.equalStorage() ? 1 : setting.edges())
        .mapToObj(node -> Rates.decimal(setting.usableStorage(node)))
        .collect(Collectors.joining(","));
  }

  /** The limit, as it would be typed, under which these nodes hold so many copies of W. */
  static String holding(int copies, int edges) {
    String decimal = Rates.decimal((double) copies / edges);
    return Rates.parse(decimal) == (double) copies / edges ? decimal : Rates.exact(copies, edges);
  }

  /** What a node stores, as a share of W with its padding. */
  public static double share(Schedule schedule, int node) {
    return (double) schedule.queueSymbols(node) / schedule.sourceSymbols();
  }

  /**
   * The setting with each node's limit raised, if need be, to what this design stores there. A
   * scheme file may store more than the default, and the lower bound holds only for designs within
   * the limits. For a bound beside several designs, apply this for each in turn.
   */
  public static Setting covering(Setting setting, Schedule schedule) {
    List<Double> limits =
        IntStream.range(0, setting.edges())
            .mapToObj(node -> Math.max(setting.usableStorage(node), share(schedule, node)))
            .toList();
    boolean within =
        IntStream.range(0, setting.edges()).allMatch(node -> fits(setting, schedule, node));
    return within ? setting : setting.withStorage(limits);
  }

  private static boolean fits(Setting setting, Schedule schedule, int node) {
    return share(schedule, node) <= setting.usableStorage(node) * (1 + 1e-9);
  }
}
