package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * The system that a design is made for. Start from {@link #PAPER} and change what differs.
 *
 * @param rows the paper's k
 * @param cols the paper's r
 * @param edges the paper's e
 * @param users the paper's u
 * @param storageLimits the paper's μ as asked for: one value, or one for each node; see {@link
 *     #usableStorage(int)}
 * @param delays the paper's Λ, before the time scale
 * @param fieldOrder the paper's q
 * @param speeds how many times as fast as δ each node computes; nodes beyond the list have speed 1
 * @param timeScale stretches the delays, δ, ψ, the links and the downlink, but not decoding
 * @param links none if they are ideal, one for all nodes, or one for each; before the time scale
 * @param rate the requests a second on the wall clock, or 0 if each finds the cluster idle
 */
public record Setting(
    int rows,
    int cols,
    int edges,
    int users,
    List<Double> storageLimits,
    Delays delays,
    Hardware hardware,
    long fieldOrder,
    DecodeSite decodeAt,
    List<Double> speeds,
    double timeScale,
    List<Link> links,
    double rate) {

  public static final Setting PAPER =
      new Setting(
          10_000,
          10_000,
          5,
          10,
          List.of(0.6),
          Delays.exponential(Duration.ofMillis(30)),
          Hardware.PAPER,
          2,
          DecodeSite.EDGE,
          List.of(),
          1,
          List.of(),
          0);

  public Setting {
    Hardware.require("The number of rows", rows, 1, Design.MAX_ROWS);
    Hardware.require("The number of columns", cols, 1, Integer.MAX_VALUE);
    Hardware.require("The number of edge nodes", edges, 1, Design.MAX_EDGES);
    Hardware.require("The number of users", users, 1, Integer.MAX_VALUE);
    storageLimits = List.copyOf(storageLimits);
    requireOneOrEach("storage limits", storageLimits, edges);
    Hardware.require("The storage, as a share of W,", Collections.max(storageLimits), 1e-6, 10);
    Hardware.require("The storage, as a share of W,", Collections.min(storageLimits), 0, 10);
    links = List.copyOf(links);
    if (!links.isEmpty()) {
      requireOneOrEach("links", links, edges);
    }
    if (rate != 0) {
      Hardware.require("The rate, in requests a second,", rate, 1e-3, 1e9);
    }
    Hardware.require("The field order", (double) fieldOrder, 2, 0x1p62);
    Hardware.require("The time scale", timeScale, 1e-3, 1e6);
    speeds = List.copyOf(speeds);
    speeds.forEach(speed -> Hardware.require("A node's speed", speed, 1e-6, 1e6));
    if (speeds.size() > edges) {
      throw new BadInputException(
          "There are %s speeds for %s edge nodes; give at most one a node."
              .formatted(speeds.size(), edges));
    }
  }

  static void requireOneOrEach(String what, List<?> values, int edges) {
    if (values.size() != 1 && values.size() != edges) {
      throw new BadInputException(
          "There are %s %s for %s edge nodes; give one for all, or one for each."
              .formatted(values.size(), what, edges));
    }
  }

  /** Whether every node has the same storage limit. */
  public boolean equalStorage() {
    return storageLimits.stream().distinct().count() == 1;
  }

  /** μ as asked for; where the nodes differ, their mean. */
  public double storage() {
    return equalStorage()
        ? storageLimits.get(0)
        : storageLimits.stream().mapToDouble(limit -> limit).sum() / edges;
  }

  /** The mean μ, raised to 1/e where the nodes could not otherwise hold W. */
  public double usableStorage() {
    return Math.max(storage(), 1.0 / edges);
  }

  /** One node's μ. Where the nodes could not hold W, all limits are raised in proportion. */
  public double usableStorage(int node) {
    return equalStorage()
        ? usableStorage()
        : storageLimits.get(node) * (usableStorage() / storage());
  }

  /** One node's link, stretched by the time scale. */
  public Link link(int node) {
    return links.isEmpty()
        ? Link.IDEAL
        : links.get(links.size() == 1 ? 0 : node).stretched(timeScale);
  }

  /** The arithmetic that a cluster would use for this field. */
  public Arithmetic arithmetic() {
    return fieldOrder == 2 ? Arithmetic.BINARY : Arithmetic.PRIME;
  }

  /** The time of one row's product with all u vectors, at speed 1: δ = u (2r - 1) / (ne f). */
  public double productNanos() {
    return timeScale * users * (2.0 * cols - 1) * operationNanos(DecodeSite.EDGE);
  }

  /** δ for one node. */
  public double productNanos(int node) {
    return node < speeds.size() ? productNanos() / speeds.get(node) : productNanos();
  }

  /** The time to send one row's product at diversity 1: u log2(q) / ν. */
  public double transmissionNanos() {
    double bits = StrictMath.log((double) fieldOrder) / StrictMath.log(2);
    return timeScale * users * bits * 1e9 / hardware.bitsPerSecond();
  }

  /** The time a user would take for W x alone: ψ = k (2r - 1) / (nu f). */
  public double localMillis() {
    return timeScale * rows * (2.0 * cols - 1) * operationNanos(DecodeSite.USER) / 1e6;
  }

  /** The delays of one request, stretched by the time scale. */
  public long[] delayNanos(long seed, long request) {
    long[] nanos = delays.nanos(seed, request, edges);
    for (int node = 0; node < edges; node++) {
      nanos[node] = Math.round(nanos[node] * timeScale);
    }
    return nanos;
  }

  /** The time of one field operation on all the cores of an edge node or a user. */
  double operationNanos(DecodeSite site) {
    int cores = site == DecodeSite.EDGE ? hardware.edgeCores() : hardware.userCores();
    return 1e9 / (cores * hardware.clockHertz());
  }

  public Setting withRows(int value) {
    return with(draft -> draft.rows = value);
  }

  public Setting withCols(int value) {
    return with(draft -> draft.cols = value);
  }

  public Setting withEdges(int value) {
    return with(draft -> draft.edges = value);
  }

  public Setting withUsers(int value) {
    return with(draft -> draft.users = value);
  }

  public Setting withStorage(double value) {
    return withStorage(List.of(value));
  }

  /** One limit for all nodes, or one for each; so set the number of nodes first. */
  public Setting withStorage(List<Double> value) {
    return with(draft -> draft.storageLimits = value);
  }

  /** One link for all nodes, or one for each; so set the number of nodes first. */
  public Setting withLinks(List<Link> value) {
    return with(draft -> draft.links = value);
  }

  public Setting withRate(double value) {
    return with(draft -> draft.rate = value);
  }

  public Setting withDelays(Delays value) {
    return with(draft -> draft.delays = value);
  }

  public Setting withHardware(Hardware value) {
    return with(draft -> draft.hardware = value);
  }

  /**
   * For a cluster that emulates neither δ nor the downlink: a product takes what the kernel takes
   * on one core. Set the time scale first, since it does not stretch real work.
   */
  public Setting atFullSpeed(Costs costs) {
    return withHardware(Hardware.real(timeScale * 2e9 / costs.multiplyNanos()));
  }

  /**
   * The delays to choose a cluster's design for. Nodes straggle even if nothing is injected: as in
   * the paper where its speeds are emulated, and otherwise by {@link OccasionalPauses}.
   */
  public Setting withExpectedDelays() {
    if (!delays.equals(Delays.none())) {
      return this;
    }
    return withDelays(hardware.paced() ? PAPER.delays : OccasionalPauses.in(this));
  }

  /** With a downlink that takes no time. */
  public Setting withoutDownlink() {
    return withHardware(
        new Hardware(
            Hardware.FASTEST_LINK,
            hardware.clockHertz(),
            hardware.edgeCores(),
            hardware.userCores()));
  }

  public Setting withFieldOrder(long value) {
    return with(draft -> draft.fieldOrder = value);
  }

  public Setting withArithmetic(Arithmetic value) {
    return withFieldOrder(value.order());
  }

  public Setting withDecodeAt(DecodeSite value) {
    return with(draft -> draft.decodeAt = value);
  }

  public Setting withSpeeds(List<Double> value) {
    return with(draft -> draft.speeds = value);
  }

  public Setting withTimeScale(double value) {
    return with(draft -> draft.timeScale = value);
  }

  private Setting with(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return new Setting(
        draft.rows,
        draft.cols,
        draft.edges,
        draft.users,
        draft.storageLimits,
        draft.delays,
        draft.hardware,
        draft.fieldOrder,
        draft.decodeAt,
        draft.speeds,
        draft.timeScale,
        draft.links,
        draft.rate);
  }

  /** A copy that can be changed, so that each wither names one component only. */
  private final class Draft {
    int rows = rows();
    int cols = cols();
    int edges = edges();
    int users = users();
    List<Double> storageLimits = storageLimits();
    Delays delays = delays();
    Hardware hardware = hardware();
    long fieldOrder = fieldOrder();
    DecodeSite decodeAt = decodeAt();
    List<Double> speeds = speeds();
    double timeScale = timeScale();
    List<Link> links = links();
    double rate = rate();
  }
}
