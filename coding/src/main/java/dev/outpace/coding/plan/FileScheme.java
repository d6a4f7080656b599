package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.code.generator.GeneratorCode;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.privacy.PrivateLayout;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.ListedLayout;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StopRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scheme that is given as data: G and A of Section II, and a stopping rule. It has one design for
 * any setting, or none. Immutable.
 */
public final class FileScheme implements Scheme {
  /** Padding of up to this share of W is not worth a word. */
  private static final double QUIET_PADDING = 0.05;

  private final String name;
  private final String source;
  private final Generator generator;
  private final int @Nullable [][] queues;
  private final StopRule stop;

  /**
   * Takes parts that have each been checked alone.
   *
   * @param source the path of its file, for messages and flags
   * @param queues each node's coded blocks, counted from 0; null deals them to the nodes in turn
   */
  public FileScheme(
      String name, String source, Generator generator, int @Nullable [][] queues, StopRule stop) {
    this.name = name;
    this.source = source;
    this.generator = generator;
    this.queues = queues;
    this.stop = stop;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public String summary() {
    return "%d coded blocks from %d blocks of W.".formatted(generator.rows(), generator.columns());
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of();
  }

  @Override
  public boolean sizedByPlanner() {
    return false;
  }

  public Generator generator() {
    return generator;
  }

  /** The number of nodes that its assignment is for, if it has one. */
  public OptionalInt edges() {
    return queues == null ? OptionalInt.empty() : OptionalInt.of(queues.length);
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    Setting setting = problem.setting();
    RankTrials trials = trials(setting, problem.request().storageGiven(), problem.privacy());
    Schedule schedule = trials.design().schedule();
    List<String> notices = new ArrayList<>(notices(trials.design()));
    RankTrials.Tolerance tolerance = trials.tolerance();
    if (problem.built() && tolerance.nodes() == 0 && setting.edges() > 1) {
      notices.add(
          "On %d edge nodes, %s survives no failure; 'outpace scheme check%s' shows which nodes it needs."
              .formatted(
                  setting.edges(),
                  name,
                  problem.privacy() == 0 ? "" : " --private " + problem.privacy()));
    }
    if (!tolerance.proven()) {
      notices.add(
          "That %s survives the loss of %d nodes was tried on a sample of such losses, not on all."
              .formatted(name, tolerance.nodes()));
    }
    return List.of(
        new Candidate(problem, schedule, trials.design().code(), tolerance.nodes(), notices));
  }

  /**
   * Its design for a setting, ready for tests of rank. One that could never decode is refused.
   *
   * @param storageIsLimit whether to refuse a design that stores more than the setting allows
   */
  public RankTrials trials(Setting setting, boolean storageIsLimit) {
    return trials(setting, storageIsLimit, 0);
  }

  RankTrials trials(Setting setting, boolean storageIsLimit, int privacy) {
    PrivateDesigns.checkNodes(privacy, setting.edges());
    try {
      GeneratorSpec spec =
          new GeneratorSpec(generator, DesignProblem.divideUp(setting.rows(), generator.columns()));
      Design design = design(setting, spec, privacy + 1);
      GeneratorCode code = build(spec, setting.arithmetic());
      checkRank(design, code, setting.arithmetic());
      design = privacy == 0 ? design : guarded(design, code, privacy);
      if (storageIsLimit) {
        checkStorage(design.schedule(), setting);
      }
      return new RankTrials(design, code, setting.arithmetic());
    } catch (BadInputException e) {
      throw new BadInputException(source + ": " + e.getMessage(), e);
    }
  }

  /** What is allowed in this design, but is more often a slip than a wish. */
  public List<String> notices(Design design) {
    List<String> notices = new ArrayList<>();
    int unused = generator.rows() - stored(design).length;
    if (unused > 0 && design.privacy() > 0) {
      notices.add(
          "%s puts %d of its %d coded blocks on fewer than %d nodes, where they are of no use."
              .formatted(source, unused, generator.rows(), design.privacy() + 1));
    } else if (unused > 0) {
      notices.add(
          "%s puts %d of its %d coded blocks on no node; its assignment must count them from 1."
              .formatted(source, unused, generator.rows()));
    }
    long padded = (long) generator.columns() * design.code().symbolRows();
    if (padded > (1 + QUIET_PADDING) * design.rows()) {
      notices.add(
          "W is padded from %d to %d rows, to make the %d equal blocks that %s asks for."
              .formatted(design.rows(), padded, generator.columns(), name));
    }
    return notices;
  }

  private Design design(Setting setting, GeneratorSpec spec, int copies) {
    int edges = setting.edges();
    if (queues != null && queues.length != edges) {
      boolean transposed = Arrays.stream(queues).mapToInt(q -> q.length).max().orElse(0) == edges;
      throw refusal(
          "The assignment has %d %s, one for each node, but there are %d edge nodes; %suse"
              + " --edges %d.",
          queues.length,
          queues.length == 1 ? "column" : "columns",
          edges,
          transposed ? "transpose it if its rows are the queues, or " : "change it, or ",
          queues.length);
    }
    ListedLayout layout =
        queues == null
            ? ListedLayout.inTurn(edges, spec.symbols(), copies)
            : new ListedLayout(queues);
    int distinct =
        queues == null
            ? spec.symbols()
            : (int) Arrays.stream(queues).flatMapToInt(Arrays::stream).distinct().count();
    if (distinct < spec.sourceSymbols()) {
      throw refusal(
          "The assignment puts only %d different blocks on the nodes, so their rank is too low;"
              + " decoding takes at least %d.",
          distinct, spec.sourceSymbols());
    }
    return new Design(name, setting.rows(), edges, spec, layout, stop, null);
  }

  private Design guarded(Design plain, GeneratorCode code, int privacy) {
    int edges = plain.edges();
    Layout layout = PrivateLayout.of(plain.layout(), privacy);
    int[] usable =
        RankTrials.heldBy(layout.assign(edges, generator.rows()), IntStream.range(0, edges));
    if (usable.length < generator.columns() || !code.decodable(usable)) {
      int queue = DesignProblem.divideUp(generator.rows() * (privacy + 1L), edges);
      throw refusal(
          "--private %d has %d nodes compute each block, and the %d blocks that the assignment puts"
              + " on so many are not enough; list more blocks in %d queues, or leave the assignment"
              + " out, which takes --storage %s.",
          privacy,
          privacy + 1,
          usable.length,
          privacy + 1,
          Storage.holding(queue, generator.columns()));
    }
    return new Design(name, plain.rows(), edges, plain.code(), layout, stop, null);
  }

  private static GeneratorCode build(GeneratorSpec spec, Arithmetic arithmetic) {
    try {
      spec.generator().checkField(arithmetic);
    } catch (BadInputException e) {
      String cause = String.valueOf(e.getMessage()).split(";", 2)[0];
      throw new BadInputException(
          cause + "; use --field int or real, or a generator of 0 and 1 alone.", e);
    }
    return spec.build(arithmetic);
  }

  private void checkRank(Design design, GeneratorCode code, Arithmetic arithmetic) {
    int[] stored = stored(design);
    if (code.decodable(stored)) {
      return;
    }
    int needed = generator.columns();
    String field = arithmetic == Arithmetic.BINARY ? "GF(2)" : "GF(2^31 - 1)";
    int rank = code.rank(IntStream.range(0, generator.rows()).toArray());
    if (rank < needed) {
      throw refusal(
          "The generator has rank %d over %s, too low to recover its %d columns; add rows that are"
              + " independent of the others there.",
          rank, field, needed);
    }
    throw refusal(
        "The blocks that the assignment puts on the nodes have rank %d over %s, too low to recover"
            + " the generator's %d columns; assign more of its rows.",
        code.rank(stored), field, needed);
  }

  /** The limits are taken as written: here nothing is gained by raising them. */
  private static void checkStorage(Schedule schedule, Setting setting) {
    List<Double> limits = setting.storageLimits();
    for (int node = 0; node < setting.edges(); node++) {
      double limit = limits.get(limits.size() == 1 ? 0 : node);
      double share = Storage.share(schedule, node);
      if (share > limit * (1 + DesignProblem.SLACK)) {
        throw refusal(
            "Node %d stores %d blocks, which is %s of W, but --storage allows it %s; raise the"
                + " limit, leave it out, or shorten that queue.",
            node + 1, schedule.queueSymbols(node), Rates.decimal(share), Rates.decimal(limit));
      }
    }
  }

  private static int[] stored(Design design) {
    return RankTrials.heldBy(Assignment.of(design), IntStream.range(0, design.edges()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static BadInputException refusal(String format, Object... arguments) {
    return new BadInputException(String.format(Locale.ROOT, format, arguments));
  }
}
