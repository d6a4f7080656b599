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
  /** A code without blocks is taken to send this many rows in a message. */
  private static final int MESSAGE_ROWS = 256;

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

  /** The cost of receiving this many symbols. */
  double messageNanos(@Nullable CodeSpec code, long symbols) {
    if (built == null || code == null) {
      return 0;
    }
    int messageRows = code instanceof CodeSpec.Blocks ? code.symbolRows() : MESSAGE_ROWS;
    return built.messageNanos() * symbols * code.symbolRows() / messageRows;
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
      double nanos = nanos(setting, code, operations);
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
    return done ->
        nanos(
            setting,
            code,
            Operations.lifted(
                code, setting.arithmetic(), set.keptSymbols(done), set.erasedSource(done)));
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
