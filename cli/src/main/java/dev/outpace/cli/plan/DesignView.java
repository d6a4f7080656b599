package dev.outpace.cli.plan;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.outpace.coding.Durations;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.plan.Candidate;
import dev.outpace.coding.plan.Rates;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.time.Duration;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A design as simulate and plan print it. Counts are in rows; what does not apply is null. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record DesignView(
    String code,
    double outerRate,
    double innerRate,
    @Nullable Integer minProducts,
    @Nullable Integer waitFor,
    @Nullable Integer overheadRows,
    @Nullable Integer spike,
    @Nullable Double zeta,
    @Nullable Integer blockRows,
    @Nullable String hedgeAfter,
    int rowsPerNode,
    int toleratedFailures) {
  static DesignView of(Candidate candidate) {
    Schedule schedule = candidate.schedule();
    LtSpec lt = candidate.code() instanceof LtSpec code ? code : null;
    CountsRule counts = schedule.stop() instanceof CountsRule rule ? rule : null;
    return new DesignView(
        candidate.code().store().kind(),
        schedule.outerRate(),
        schedule.innerRate(),
        counts == null ? null : counts.total() * schedule.symbolRows(),
        schedule.stop() instanceof WholeNodesRule whole ? whole.nodes() : null,
        lt == null || counts == null ? null : counts.distinct() - lt.sourceSymbols(),
        lt == null ? null : lt.spike(),
        lt == null ? null : lt.zeta(),
        candidate.code() instanceof BlocksSpec blocks ? blocks.symbolRows() : null,
        hedgeAfter(schedule.hedge()),
        schedule.longestQueueRows(),
        schedule.toleratedFailures());
  }

  /** The paper's triplet, and what else tells this design from its neighbours. */
  String brief() {
    StringJoiner words = new StringJoiner(" ");
    words.add(waitFor == null ? "p=" + minProducts : "xi=" + waitFor);
    words.add("Ro=" + Rates.format(outerRate)).add("Ri=" + Rates.format(innerRate));
    if (zeta != null) {
      words.add("gamma=" + spike).add("zeta=" + Rates.decimal(zeta));
    }
    if (blockRows != null) {
      words.add("block=" + blockRows);
    }
    if (hedgeAfter != null) {
      words.add("after=" + hedgeAfter);
    }
    return words.toString();
  }

  private static @Nullable String hedgeAfter(@Nullable Hedge hedge) {
    if (hedge == null) {
      return null;
    }
    return hedge.afterNanos() == 0 ? "p95" : Durations.format(Duration.ofNanos(hedge.afterNanos()));
  }
}
