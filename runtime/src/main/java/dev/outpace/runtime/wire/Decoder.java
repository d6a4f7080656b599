package dev.outpace.runtime.wire;

import com.google.common.base.Suppliers;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.DecodingPlan;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Run;
import dev.outpace.runtime.loop.Effort;
import dev.outpace.v1.Coded;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns one model's products into answers, wherever that happens. Safe for many threads. */
public final class Decoder {
  private record Planned(long batch, List<Run> runs, Optional<DecodingPlan> plan) {}

  private final Design design;
  private final Arithmetic arithmetic;
  private final Assignment assignment;
  private final Supplier<Code> code;

  /** Users of one batch who live in one process share the plan. */
  private volatile @Nullable Planned last;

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

  public long estimatedNanos(int vectors) {
    return Effort.decoding(arithmetic, design.code(), vectors);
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
    return plan(batch, runs)
        .map(plan -> plan.applyTransposed(products))
        .map(y -> y.cols() == design.rows() ? y : y.columnRange(0, design.rows()));
  }

  public static List<Run> runs(Coded coded) {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < coded.getRunsCount(); i += 3) {
      runs.add(new Run(coded.getRuns(i), coded.getRuns(i + 1), coded.getRuns(i + 2)));
    }
    return runs;
  }

  private Optional<DecodingPlan> plan(long batch, List<Run> runs) {
    Planned planned = last;
    if (planned == null || planned.batch() != batch || !planned.runs().equals(runs)) {
      planned = new Planned(batch, runs, code().plan(assignment.symbols(runs)));
      last = planned;
    }
    return planned.plan();
  }
}
