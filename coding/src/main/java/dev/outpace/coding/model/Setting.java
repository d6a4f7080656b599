package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * The system that a design is made for. Start from {@link #PAPER} and change what differs.
 *
 * @param rows the paper's k
 * @param cols the paper's r
 * @param edges the paper's e
 * @param users the paper's u
 * @param storage the paper's μ, as asked for; see {@link #usableStorage}
 * @param delays the paper's Λ, before the time scale
 * @param fieldOrder the paper's q
 * @param speeds how many times as fast as δ each node computes; nodes beyond the list have speed 1
 * @param timeScale stretches the delays, δ, ψ and the downlink, but not decoding
 */
public record Setting(
    int rows,
    int cols,
    int edges,
    int users,
    double storage,
    Delays delays,
    Hardware hardware,
    long fieldOrder,
    DecodeSite decodeAt,
    List<Double> speeds,
    double timeScale) {
  public static final Setting PAPER =
      new Setting(
          10_000,
          10_000,
          5,
          10,
          0.6,
          Delays.exponential(Duration.ofMillis(30)),
          Hardware.PAPER,
          2,
          DecodeSite.EDGE,
          List.of(),
          1);

  public Setting {
    Hardware.require("The number of rows", rows, 1, Design.MAX_ROWS);
    Hardware.require("The number of columns", cols, 1, Integer.MAX_VALUE);
    Hardware.require("The number of edge nodes", edges, 1, Design.MAX_EDGES);
    Hardware.require("The number of users", users, 1, Integer.MAX_VALUE);
    Hardware.require("The storage, as a share of W,", storage, 1e-6, 10);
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

  /** μ, raised to 1/e where the nodes could not otherwise hold W. */
  public double usableStorage() {
    return Math.max(storage, 1.0 / edges);
  }

  /** The arithmetic that a cluster would use for this field. */
  public Arithmetic arithmetic() {
    return fieldOrder == 2 ? Arithmetic.BINARY : Arithmetic.PRIME;
  }

  /** The paper's δ: the time of one row's product with all u vectors, at speed 1. */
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

  /** The paper's ψ: the time a user would take for W x alone. */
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
    return with(draft -> draft.storage = value);
  }

  public Setting withDelays(Delays value) {
    return with(draft -> draft.delays = value);
  }

  public Setting withHardware(Hardware value) {
    return with(draft -> draft.hardware = value);
  }

  /** For a cluster that runs at full speed, and so emulates no downlink. */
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
        draft.storage,
        draft.delays,
        draft.hardware,
        draft.fieldOrder,
        draft.decodeAt,
        draft.speeds,
        draft.timeScale);
  }

  /** A copy that can be changed, so that each wither names one component only. */
  private final class Draft {
    int rows = rows();
    int cols = cols();
    int edges = edges();
    int users = users();
    double storage = storage();
    Delays delays = delays();
    Hardware hardware = hardware();
    long fieldOrder = fieldOrder();
    DecodeSite decodeAt = decodeAt();
    List<Double> speeds = speeds();
    double timeScale = timeScale();
  }
}
