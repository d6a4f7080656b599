package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DelayOption;
import dev.outpace.cli.common.DirOption;
import dev.outpace.cli.common.RateConverter;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.Candidate;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Scheme;
import dev.outpace.coding.plan.Shortlist;
import dev.outpace.coding.plan.Study;
import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.policy.Policy;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.runtime.CalibrationFile;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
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

  /** The values of {@code --pace}. */
  enum Pace {
    PAPER,
    OFF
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
      names = "--field",
      paramLabel = "gf2|int|real",
      description = "What the numbers are (default: gf2).")
  Field field = Field.GF2;

  @Option(
      names = "--decode-at",
      paramLabel = "edge|user",
      split = ",",
      description = "Who decodes (default: edge).")
  @Nullable List<DecodeSite> decodeAt;

  @Option(
      names = "--delay",
      paramLabel = "SPEC",
      description = DelayOption.HELP + " (default: exp:30ms; its mean is beta).")
  String delay = Setting.PAPER.delays().spec();

  @Mixin DelayOption trace = new DelayOption();

  @Mixin NodeOptions nodes = new NodeOptions();

  @Option(
      names = "--link",
      paramLabel = "SPEC",
      description =
          "Each node's bandwidth and one-way delay, as in 20mbit:5ms; a comma list gives each node its own (default: none).")
  @Nullable String link;

  @Option(
      names = "--rate",
      paramLabel = "N",
      converter = RateConverter.class,
      description =
          "Requests a second, which arrive at random and wait for each other (default: each finds the cluster idle).")
  @Nullable Double rate;

  @Option(
      names = "--time-scale",
      paramLabel = "N",
      converter = RateConverter.class,
      description =
          "Stretch the delays, delta, the links and the downlink N times, as bench does (default: 1).")
  double timeScale = 1;

  @Option(
      names = "--pace",
      paramLabel = "paper|off",
      description =
          "Whether a product takes delta and the downlink its time, or the cluster runs at this machine's full speed, which needs built costs (default: paper).")
  Pace pace = Pace.PAPER;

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
      description =
          "The sets of delays to average over (default: 50000, fewer beyond five nodes or for a large generator).")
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

  Policy usualPolicy() {
    return Policies.usual(pace == Pace.PAPER);
  }

  DesignRequest request(Scheme scheme) {
    return design.request(scheme).withStorageGiven(nodes.storageGiven());
  }

  /** Searches each scheme for its designs, and simulates them and the bound on the same delays. */
  StudyReport study(
      SchemeChoice schemes,
      List<Policy> policies,
      Pricing unlessGiven,
      BiFunction<Shortlist, DesignRequest, List<Candidate>> search)
      throws IOException {
    Setting setting = setting();
    CostBasis basis = CostBasis.paper();
    String costs = "paper";
    if (pace == Pace.OFF && pricing == Pricing.PAPER) {
      throw new BadInputException(
          "--pace off needs this machine's costs; leave out --costs paper.");
    }
    if (pace == Pace.OFF || (pricing == null ? unlessGiven : pricing) == Pricing.BUILT) {
      if (setting.delays().equals(Delays.none())) {
        Console.notice(
            "Real nodes straggle, so designs are chosen for %s, as a cluster chooses them; the figures are for no delay."
                .formatted(pace == Pace.OFF ? "occasional pauses" : "--delay exp:30ms"));
      }
      Costs machine = CalibrationFile.readOrDefaults(cluster.dir, setting.arithmetic());
      basis = CostBasis.built(machine);
      costs = machine.equals(Costs.defaults(setting.arithmetic())) ? "built" : "calibrated";
      setting = pace == Pace.OFF ? setting.atFullSpeed(machine) : setting;
    }
    Shortlist shortlist = new Shortlist(setting, basis);
    List<Candidate> designs = schemes.search(request -> search.apply(shortlist, request));
    int count =
        draws != null ? draws : Math.min(draws(), Study.affordableDraws(setting, basis, designs));
    return new StudyReport(
        setting, new Study(setting, basis, designs, policies, seed, count), costs, seed);
  }

  private Setting setting() {
    if (decodeAt != null && decodeAt.size() != 1) {
      throw new BadInputException(
          "--decode-at takes a list only with an experiment file; give edge or user.");
    }
    if (rate != null && rate == 0) {
      throw new BadInputException("--rate is 0; give more, or leave it out for an idle cluster.");
    }
    Setting setting =
        Setting.PAPER
            .withRows(rows)
            .withCols(cols)
            .withEdges(edges)
            .withUsers(users)
            .withArithmetic(field.arithmetic())
            .withDecodeAt(decodeAt == null ? Setting.PAPER.decodeAt() : decodeAt.get(0))
            .withDelays(trace.parse(delay, edges))
            .withTimeScale(timeScale)
            .withLinks(link == null ? List.of() : Link.parseAll(link, edges))
            .withRate(rate == null ? 0 : rate);
    return hardware.applyTo(nodes.applyTo(setting));
  }
}
