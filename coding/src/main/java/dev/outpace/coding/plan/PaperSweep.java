package dev.outpace.coding.plan;

import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.LatencySummary;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.DecodeSite;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's two figures: latency against the size of W, and against the straggling time. */
public enum PaperSweep {
  /** k = r from 5000 to 15,000, at β = 30 ms. */
  SIZE,
  /** β from 10 to 80 ms, at k = r = 10,000. */
  STRAGGLING;

  /** The schemes of the figures, and the uncoded baseline. */
  public static final List<String> SCHEMES =
      List.of("rateless-ir", "mds-ir", "mds-r", "bd-ir", "uncoded");

  /** One place on the horizontal axis of one panel. */
  public record Point(DecodeSite site, int rows, int betaMillis) {
    public Setting setting() {
      return Setting.PAPER
          .withRows(rows)
          .withCols(rows)
          .withDecodeAt(site)
          .withDelays(Delays.exponential(Duration.ofMillis(betaMillis)));
    }

    /** Searches for each scheme's best design here, and simulates it. */
    public Outcome simulate(CostBasis basis, long seed, int draws) {
      Shortlist shortlist = new Shortlist(setting(), basis);
      List<Candidate> designs =
          SCHEMES.stream().map(scheme -> shortlist.best(DesignRequest.of(scheme))).toList();
      Study study = new Study(setting(), basis, designs, seed, draws);
      return new Outcome(this, study.bound(), study.findings());
    }
  }

  /**
   * The curves at one point.
   *
   * @param findings in the order of {@link #SCHEMES}
   */
  public record Outcome(Point point, LatencySummary bound, List<Study.Finding> findings) {
    public Study.Finding of(String scheme) {
      return findings.get(SCHEMES.indexOf(scheme));
    }

    /** A mean latency over ψ, as the figures show it. */
    public double normalized(LatencySummary latency) {
      return latency.mean() / point.setting().localMillis();
    }
  }

  /** The points with decoding at the user, then those with decoding at the edge. */
  public List<Point> points() {
    return Stream.of(DecodeSite.USER, DecodeSite.EDGE).flatMap(this::points).toList();
  }

  private Stream<Point> points(DecodeSite site) {
    return this == SIZE
        ? IntStream.rangeClosed(5, 15).mapToObj(step -> new Point(site, 1000 * step, 30))
        : IntStream.rangeClosed(1, 8).mapToObj(step -> new Point(site, 10_000, 10 * step));
  }
}
