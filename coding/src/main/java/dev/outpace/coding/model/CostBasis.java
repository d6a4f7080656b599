package dev.outpace.coding.model;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How decoding is priced. An instance remembers its trial runs of the LT decoder, so keep it for
 * related models. Safe for many threads.
 */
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

  private final @Nullable Costs built;
  private final Map<CodeSpec.Lt, Operations> trials = new ConcurrentHashMap<>();

  private CostBasis(@Nullable Costs built) {
    this.built = built;
  }

  /** The paper's: counted operations at the modelled cores and clock, and free messages. */
  public static CostBasis paper() {
    return new CostBasis(null);
  }

  /** The times of the real decoders and transport. */
  public static CostBasis built(Costs costs) {
    return new CostBasis(costs);
  }

  public boolean isBuilt() {
    return built != null;
  }

  /** The symbols in a message of each node. */
  int[] chunks(Setting setting, int symbolRows) {
    int[] chunks = new int[setting.edges()];
    for (int node = 0; node < chunks.length; node++) {
      int rows = (int) Math.min(CodeSpec.MAX_ROWS, CHUNK_NANOS / setting.productNanos(node));
      chunks[node] = built == null ? 1 : Math.max(1, (rows + symbolRows - 1) / symbolRows);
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

  /** The decoding time in nanoseconds, as a function of the stopping vector. */
  ToDoubleFunction<int[]> decoding(
      Setting setting, Schedule schedule, @Nullable CodeSpec code, StoppingSet set) {
    if (code instanceof CodeSpec.Identity) {
      return done -> 0;
    }
    if (code instanceof CodeSpec.Lt lt) {
      int received =
          schedule.stop() instanceof StopRule.Counts counts ? counts.distinct() : lt.symbols();
      Operations operations =
          trials.computeIfAbsent(
              new CodeSpec.Lt(lt.sourceSymbols(), received, lt.spike(), lt.zeta(), 0),
              sample -> Operations.inactivation(sample, received));
      double nanos =
          nanos(setting, code, built == null ? operations : operations.withGraph(lt, received));
      return done -> nanos;
    }
    if (code == null || (code instanceof CodeSpec.ReedSolomon && built == null)) {
      int length = schedule.symbols();
      int codewords = code == null ? 1 : Operations.codewords(code, setting.arithmetic());
      return done ->
          nanos(
              setting,
              code,
              Operations.berlekampMassey(length, length - set.keptSymbols(done)).times(codewords));
    }
    return done -> {
      Operations counted = Operations.lifted(code, setting.arithmetic(), set.erasedSource(done));
      return nanos(
          setting, code, built == null ? counted : counted.withCopying(code, setting.arithmetic()));
    };
  }

  private double nanos(Setting setting, @Nullable CodeSpec code, Operations operations) {
    int columns = setting.decodeAt() == DecodeSite.EDGE ? setting.users() : 1;
    if (built == null) {
      return (operations.plan() + columns * operations.column())
          * setting.operationNanos(setting.decodeAt());
    }
    Costs.Decoder decoder =
        code instanceof CodeSpec.Lt
            ? built.lt()
            : code instanceof CodeSpec.Blocks ? built.blocks() : built.reedSolomon();
    return decoder.nanos(operations, columns);
  }
}
