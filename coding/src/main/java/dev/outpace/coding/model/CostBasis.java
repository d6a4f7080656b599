package dev.outpace.coding.model;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.Operations;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** How decoding and messages are priced. Immutable. */
public final class CostBasis {
  /**
   * A live node sends whole symbols, and no less than this much paced work at a time. Smaller
   * chunks would stop the computation sooner, but their messages cost more than that saves.
   */
  public static final double CHUNK_NANOS = 1_400_000;

  /**
   * Messages are handled while the nodes compute, so most of their cost is hidden. This share of it
   * is assumed to stand in the way of other work.
   */
  private static final double EXPOSED = 0.1;

  private interface Counting {
    Operations of(DecodingCost cost, DecodingCost.Received received);
  }

  private final @Nullable Costs built;
  private final Counting counting;

  private CostBasis(@Nullable Costs built, Counting counting) {
    this.built = built;
    this.counting = counting;
  }

  /** The paper's: counted operations at the modelled cores and clock, and free messages. */
  public static CostBasis paper() {
    return new CostBasis(null, DecodingCost::counted);
  }

  /**
   * As {@link #paper}, but a Reed-Solomon code is charged as the paper charges it: as a code with
   * one row to a symbol, whatever field it is built on.
   */
  public static CostBasis asPrinted() {
    return new CostBasis(null, DecodingCost::inPaper);
  }

  /** The times of the real decoders and transport. */
  public static CostBasis built(Costs costs) {
    return new CostBasis(costs, DecodingCost::built);
  }

  public boolean isBuilt() {
    return built != null;
  }

  /** The symbols in a message of each node. */
  int[] chunks(Setting setting, int symbolRows) {
    int[] chunks = new int[setting.edges()];
    for (int node = 0; node < chunks.length; node++) {
      int rows = (int) Math.min(CodeSpec.MAX_ROWS, CHUNK_NANOS / setting.productNanos(node));
      // A paced node rounds up. At full speed the time is an estimate, so the nearest count serves.
      int rounding = setting.hardware().paced() ? symbolRows - 1 : symbolRows / 2;
      chunks[node] = built == null ? 1 : Math.max(1, (rows + rounding) / symbolRows);
    }
    return chunks;
  }

  /**
   * How long after the last message is sent the coordinator has handled it. Where messages come
   * faster than its one thread, which bears half of their cost, takes them, that is the whole
   * backlog.
   *
   * @param spanNanos the time from the first message to the last
   */
  double lagNanos(long messages, double spanNanos) {
    if (built == null) {
      return 0;
    }
    double earlier = (double) (messages - 1) * built.messageNanos();
    return built.messageNanos() + Math.max(EXPOSED * earlier, earlier / 2 - spanNanos);
  }

  /**
   * The decoding time in nanoseconds, as a function of the stopping vector. At the paper's costs it
   * is (Na + Nm) / (cores × clock): equation (6) for a user's one column, and (7) for all u columns
   * on an edge node.
   */
  ToDoubleFunction<int[]> decoding(
      Setting setting, Schedule schedule, CodeSpec code, StoppingSet set) {
    DecodingCost cost = code.cost(setting.arithmetic(), schedule.stop().expectedSymbols(schedule));
    int columns = setting.decodeAt() == DecodeSite.EDGE ? setting.users() : 1;
    double orderingNanos =
        cost.style() == DecodingCost.Style.BLOCKS ? freeOrdering(setting, code, columns) : 0;
    return done -> {
      Operations operations = counting.of(cost, new Stopped(set, done));
      return built == null
          ? (operations.plan() + columns * operations.column())
              * setting.operationNanos(setting.decodeAt())
          : Math.max(0, built.of(cost.style()).nanos(operations, columns) - orderingNanos);
    };
  }

  /**
   * The part of a short code's cost that only puts the rows in order. At full speed the coordinator
   * does that itself, as it does for a scheme without a code, and neither is charged for it.
   */
  private double freeOrdering(Setting setting, CodeSpec code, int columns) {
    if (built == null || setting.hardware().paced()) {
      return 0;
    }
    double rows = (double) code.sourceSymbols() * code.symbolRows();
    double elements = setting.arithmetic() == Arithmetic.BINARY ? rows / Byte.SIZE : rows;
    return built
        .blocks()
        .nanos(new Operations(0, DecodingCost.COPY_OPERATIONS * elements), columns);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Stopped(StoppingSet set, int[] done) implements DecodingCost.Received {
    @Override
    public int symbols() {
      return set.keptSymbols(done);
    }

    @Override
    public int erasedSource() {
      return set.erasedSource(done);
    }
  }
}
