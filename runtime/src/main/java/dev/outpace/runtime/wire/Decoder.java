package dev.outpace.runtime.wire;

import com.google.common.base.Suppliers;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.code.StreamEncoder;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Run;
import dev.outpace.v1.Coded;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns one model's products into answers, wherever that happens. Safe for many threads. */
public final class Decoder {
  /** Roughly what it takes to build a code's tables. */
  private static final double BUILD_NANOS_PER_BYTE = 3;

  /**
   * One decoding's result.
   *
   * @param answers one row for each vector
   * @param algorithm what ran; see {@link DecodingPlan#algorithm}
   */
  public record Decoded(Matrix answers, String algorithm) {}

  private final Design design;
  private final Arithmetic arithmetic;
  private final Assignment assignment;
  private final Supplier<Code> code;

  /** Null if the tables are kept. */
  private final @Nullable StreamEncoder encoderWithoutTables;

  /** One that keeps the code's tables once it has built them. */
  public Decoder(Design design, Arithmetic arithmetic) {
    this(design, arithmetic, Long.MAX_VALUE);
  }

  /**
   * Tables of over {@code mostKeptBytes} are not kept, if the code can encode without them. They
   * are then built for each decoding, and count among its working memory.
   */
  public Decoder(Design design, Arithmetic arithmetic, long mostKeptBytes) {
    this.design = design;
    this.arithmetic = arithmetic;
    this.assignment = Assignment.of(design);
    CodeSpec spec = design.code();
    this.encoderWithoutTables =
        spec.tableBytes() > mostKeptBytes ? spec.encoderWithoutTables().orElse(null) : null;
    this.code =
        encoderWithoutTables == null
            ? Suppliers.memoize(() -> spec.build(arithmetic))::get
            : () -> spec.build(arithmetic);
  }

  public boolean keepsTables() {
    return encoderWithoutTables == null;
  }

  /** What the tables hold of the heap between decodings. */
  public long keptBytes() {
    return keepsTables() ? tableBytes() : 0;
  }

  /** The code as an encoder, which builds no tables that are not kept. */
  public StreamEncoder encoder() {
    return encoderWithoutTables == null ? code() : encoderWithoutTables;
  }

  /** The code, whose tables are built on first use. */
  public Code code() {
    return code.get();
  }

  /** Builds the tables that it keeps now, so that no request waits for them. */
  public void prepare() {
    if (keepsTables()) {
      var unused = code.get();
    }
  }

  /** Roughly the heap that those tables take. For a long LT code it is far more than a shard's. */
  public long tableBytes() {
    return design.code().tableBytes();
  }

  /** The rough time of planning and decoding, from the fewest symbols, which is the hardest. */
  public long estimatedNanos(int vectors) {
    return effort(design.code().sourceSymbols(), vectors).nanos();
  }

  /** The rough time of {@link #solve} on these runs. */
  public long estimatedNanos(List<Run> runs, int vectors) {
    return effort(symbols(runs), vectors).nanos();
  }

  /** The rough time of {@link #decodable} on these runs, inactivation and elimination included. */
  public long planNanos(List<Run> runs) {
    return effort(symbols(runs), 1).planNanos();
  }

  /** The most heap that a decoding takes beside its products, whichever symbols it is given. */
  public long workingBytes(int vectors) {
    return Math.max(
        effort(design.code().sourceSymbols(), vectors).bytes(),
        effort(design.code().symbols(), vectors).bytes());
  }

  /** The same for so many distinct symbols, such as those that the stopping rule delivers. */
  public long workingBytes(int symbols, int vectors) {
    return effort(symbols, vectors).bytes();
  }

  /** The same for these runs. */
  public long workingBytes(List<Run> runs, int vectors) {
    return effort(symbols(runs), vectors).bytes();
  }

  private DecodingEffort effort(int symbols, int vectors) {
    double builtBytes = (double) (tableBytes() - keptBytes());
    return design
        .code()
        .effort(arithmetic, symbols, vectors)
        .plus(builtBytes * BUILD_NANOS_PER_BYTE, 0, builtBytes);
  }

  private int symbols(List<Run> runs) {
    long symbols = runs.stream().mapToLong(Run::count).sum();
    return (int) Math.max(0, Math.min(design.code().symbols(), symbols));
  }

  public static Coded pack(List<Run> runs, Matrix products) {
    Coded.Builder coded = Coded.newBuilder().setProducts(Matrices.pack(products));
    for (Run run : runs) {
      coded.addRuns(run.node()).addRuns(run.from()).addRuns(run.count());
    }
    return coded.build();
  }

  public boolean decodable(List<Run> runs) {
    return plan(runs).isPresent();
  }

  /** Empty if the products do not determine the answers. */
  public Optional<Decoded> solve(Coded coded) {
    return plan(runs(coded))
        .map(plan -> apply(plan, Matrices.unpack(coded.getProducts(), arithmetic)));
  }

  /** Empty if the products of these runs do not determine the answers. */
  public Optional<DecodingPlan> plan(List<Run> runs) {
    return code().plan(assignment.symbols(runs));
  }

  public Decoded apply(DecodingPlan plan, Matrix products) {
    Matrix y = plan.applyTransposed(products);
    return new Decoded(
        y.cols() == design.rows() ? y : y.columnRange(0, design.rows()), plan.algorithm());
  }

  public static List<Run> runs(Coded coded) {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < coded.getRunsCount(); i += 3) {
      runs.add(new Run(coded.getRuns(i), coded.getRuns(i + 1), coded.getRuns(i + 2)));
    }
    return runs;
  }
}
