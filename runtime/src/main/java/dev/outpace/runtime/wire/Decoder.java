package dev.outpace.runtime.wire;

import com.google.common.base.Suppliers;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Run;
import dev.outpace.v1.Coded;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Turns one model's products into answers, wherever that happens. Safe for many threads. */
public final class Decoder {
  /** Under load, about this many batches are between their rank test and their decoding. */
  private static final int KEPT_PLANS = 4;

  /**
   * One decoding's result.
   *
   * @param answers one row for each vector
   * @param algorithm what ran; see {@link DecodingPlan#algorithm}
   */
  public record Decoded(Matrix answers, String algorithm) {}

  private record Planned(long batch, List<Run> runs, Optional<DecodingPlan> plan) {}

  private final Design design;
  private final Arithmetic arithmetic;
  private final Assignment assignment;
  private final Supplier<Code> code;

  /**
   * The latest plans, oldest first. A rank test and the decoding that follows it share one. No
   * memory budget counts them, so they give way when the heap is short.
   */
  private final Deque<SoftReference<Planned>> recent = new ArrayDeque<>();

  public Decoder(Design design, Arithmetic arithmetic) {
    this.design = design;
    this.arithmetic = arithmetic;
    this.assignment = Assignment.of(design);
    this.code = Suppliers.memoize(() -> design.code().build(arithmetic))::get;
  }

  /** The code, whose tables are built on first use. */
  public Code code() {
    return code.get();
  }

  /** Builds the code's tables now, so that no request waits for them. */
  public void prepare() {
    var unused = code.get();
  }

  /** Roughly the heap that those tables take. For a long LT code it is far more than a shard's. */
  public long tableBytes() {
    return design.code().tableBytes();
  }

  /** The rough time of planning and decoding, from the fewest symbols, which is the hardest. */
  public long estimatedNanos(int vectors) {
    return effort(design.code().sourceSymbols(), vectors).nanos();
  }

  /** The rough time of {@link #decode} on these runs. A plan that is at hand costs nothing. */
  public long estimatedNanos(long batch, List<Run> runs, int vectors) {
    DecodingEffort effort = effort(symbols(runs), vectors);
    return kept(batch, runs).isPresent() ? effort.applyNanos() : effort.nanos();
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
    return design.code().effort(arithmetic, symbols, vectors);
  }

  private int symbols(List<Run> runs) {
    long symbols = runs.stream().mapToLong(Run::count).sum();
    return (int) Math.max(0, Math.min(design.code().symbols(), symbols));
  }

  public static Coded pack(List<Run> runs, Matrix products) {
    return pack(runs).setProducts(Matrices.pack(products)).build();
  }

  public static Coded.Builder pack(List<Run> runs) {
    Coded.Builder coded = Coded.newBuilder();
    for (Run run : runs) {
      coded.addRuns(run.node()).addRuns(run.from()).addRuns(run.count());
    }
    return coded;
  }

  public boolean decodable(long batch, List<Run> runs) {
    return plan(batch, runs).isPresent();
  }

  /** The answers, one row for each vector, or empty if the products do not determine them. */
  public Optional<Matrix> decode(long batch, Coded coded) {
    return decode(batch, runs(coded), Matrices.unpack(coded.getProducts(), arithmetic));
  }

  public Optional<Matrix> decode(long batch, List<Run> runs, Matrix products) {
    return solve(batch, runs, products).map(Decoded::answers);
  }

  /** As {@link #decode}, and tells what ran. */
  public Optional<Decoded> solve(long batch, Coded coded) {
    return solve(batch, runs(coded), Matrices.unpack(coded.getProducts(), arithmetic));
  }

  public Optional<Decoded> solve(long batch, List<Run> runs, Matrix products) {
    return plan(batch, runs)
        .map(plan -> new Decoded(unpadded(plan.applyTransposed(products)), plan.algorithm()));
  }

  private Matrix unpadded(Matrix y) {
    return y.cols() == design.rows() ? y : y.columnRange(0, design.rows());
  }

  public static List<Run> runs(Coded coded) {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < coded.getRunsCount(); i += 3) {
      runs.add(new Run(coded.getRuns(i), coded.getRuns(i + 1), coded.getRuns(i + 2)));
    }
    return runs;
  }

  private Optional<DecodingPlan> plan(long batch, List<Run> runs) {
    return kept(batch, runs)
        .orElseGet(() -> keep(new Planned(batch, runs, code().plan(assignment.symbols(runs)))))
        .plan();
  }

  /** Only the same batch reuses a plan, or a lucky repeat would flatter the measurements. */
  private synchronized Optional<Planned> kept(long batch, List<Run> runs) {
    return recent.stream()
        .map(SoftReference::get)
        .filter(Objects::nonNull)
        .filter(planned -> planned.batch() == batch && planned.runs().equals(runs))
        .findAny();
  }

  private synchronized Planned keep(Planned planned) {
    if (recent.size() == KEPT_PLANS) {
      recent.removeFirst();
    }
    recent.addLast(new SoftReference<>(planned));
    return planned;
  }
}
