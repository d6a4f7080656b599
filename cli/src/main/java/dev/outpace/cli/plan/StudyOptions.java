package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DelayOption;
import dev.outpace.cli.common.DirOption;
import dev.outpace.cli.common.RateConverter;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.Study;
import dev.outpace.coding.scheme.DecodeSite;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What simulate and plan share: the modelled system, and how it is sampled and priced. */
final class StudyOptions {
  /** The values of {@code --costs}. */
  enum Pricing {
    PAPER,
    BUILT
  }

  @Option(names = "--rows", paramLabel = "N", description = "The rows of W, k (default: 10000).")
  int rows = Setting.PAPER.rows();

  @Option(names = "--cols", paramLabel = "N", description = "The columns of W, r (default: 10000).")
  int cols = Setting.PAPER.cols();

  @Option(names = "--edges", paramLabel = "N", description = "The edge nodes, e (default: 5).")
  int edges = Setting.PAPER.edges();

  @Option(
      names = "--users",
      paramLabel = "N",
      description = "The users in a batch, u (default: 10).")
  int users = Setting.PAPER.users();

  @Option(
      names = "--storage",
      paramLabel = "SHARE",
      converter = RateConverter.class,
      description = "The share of W that a node can store, mu (default: 0.6).")
  double storage = Setting.PAPER.storage();

  @Option(
      names = "--field",
      paramLabel = "gf2|int|real",
      description = "What the numbers are (default: gf2).")
  Field field = Field.GF2;

  @Option(
      names = "--decode-at",
      paramLabel = "edge|user",
      description = "Who decodes (default: edge).")
  DecodeSite decodeAt = Setting.PAPER.decodeAt();

  @Option(
      names = "--delay",
      paramLabel = "SPEC",
      converter = DelayOption.class,
      description = DelayOption.HELP + " (default: exp:30ms; its mean is beta).")
  Delays delays = Setting.PAPER.delays();

  @Option(
      names = "--speeds",
      paramLabel = "FACTOR",
      split = ",",
      converter = RateConverter.class,
      description = "How fast each node computes, as in 1,1,0.5 (default: 1 for all).")
  @Nullable List<Double> speeds;

  @Mixin SettingOptions hardware = new SettingOptions();
  @Mixin ParameterOptions design = new ParameterOptions();
  @Mixin DirOption cluster = new DirOption();

  @Option(
      names = "--costs",
      paramLabel = "paper|built",
      description =
          "Price decoding and messages as the paper does, or as built here, from DIR/calibration.json if"
              + " it exists (default: paper for simulate, built for plan).")
  @Nullable Pricing pricing;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "The sets of delays to average over (default: 50000, fewer beyond five nodes).")
  @Nullable Integer draws;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the delays (default: random, and printed).")
  long seed = ThreadLocalRandom.current().nextInt(1_000_000_000);

  @Option(names = "--json", description = "Print one JSON document.")
  boolean json;

  /** A draw costs more on many nodes, and varies less. */
  int draws() {
    return draws != null ? draws : Math.max(200, 250_000 / Math.max(5, edges));
  }

  /** Draws the delays, and simulates the bound on them. */
  StudyReport open(Pricing unlessGiven) throws IOException {
    Setting setting =
        hardware.applyTo(
            Setting.PAPER
                .withRows(rows)
                .withCols(cols)
                .withEdges(edges)
                .withUsers(users)
                .withStorage(storage)
                .withArithmetic(field.arithmetic())
                .withDecodeAt(decodeAt)
                .withDelays(delays)
                .withSpeeds(speeds == null ? List.of() : speeds));
    if ((pricing == null ? unlessGiven : pricing) == Pricing.PAPER) {
      return report(setting, CostBasis.paper(), "paper");
    }
    if (delays.equals(Delays.none())) {
      Console.notice(
          "Real nodes straggle, so designs are chosen for --delay exp:30ms, as a cluster chooses"
              + " them; the figures are for no delay.");
    }
    Optional<Costs> measured = CalibrationFile.read(cluster.dir, setting.arithmetic());
    CostBasis basis = CostBasis.built(measured.orElse(Costs.defaults(setting.arithmetic())));
    return report(setting, basis, measured.isPresent() ? "calibrated" : "built");
  }

  private StudyReport report(Setting setting, CostBasis basis, String costs) {
    return new StudyReport(setting, new Study(setting, basis, seed, draws()), costs, seed);
  }
}
