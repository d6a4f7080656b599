package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.OUTER_RATE;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.SchemeParameter.Values;
import dev.outpace.coding.scheme.CombinatorialLayout;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Zhang and Simeone's scheme, from Section III-C: an MDS code, regular repetition, and a wait for ξ
 * whole nodes.
 */
final class MdsR implements Scheme {
  private static final SchemeParameter<Integer> WAIT_FOR =
      new SchemeParameter<>(
          "wait-for",
          "xi",
          Values.count("N", "a number of nodes from 1 up"),
          "The whole nodes that mds-r waits for, xi (default: the planner's choice).");

  /** A design that works, before its sizes are rounded. */
  private record Triple(int waitFor, double outerRate, CombinatorialLayout layout) {
    /** Zero for a design that is what was asked for. */
    double distance(DesignRequest request) {
      Integer nodes = request.get(WAIT_FOR);
      return (nodes == null ? 0 : Math.abs(nodes - waitFor))
          + apart(request.get(OUTER_RATE), outerRate)
          + apart(request.get(INNER_RATE), 1.0 / layout.copies());
    }

    private static double apart(@Nullable Double asked, double rate) {
      return asked == null
          ? 0
          : Math.max(0, Math.abs(StrictMath.log(asked / rate)) - DesignProblem.SLACK);
    }
  }

  @Override
  public String name() {
    return "mds-r";
  }

  @Override
  public String summary() {
    return "A Reed-Solomon code and copies, with a wait for whole nodes (Section III-C).";
  }

  @Override
  public List<SchemeParameter<?>> parameters() {
    return List.of(OUTER_RATE, INNER_RATE, WAIT_FOR, Parameters.DECODER);
  }

  /** The outer rate follows from the copies and ξ. */
  @Override
  public Map<String, String> definingRates(Candidate candidate) {
    return Map.of(INNER_RATE.key(), Rates.format(candidate.schedule().innerRate()));
  }

  @Override
  public double codeAllowance(DesignRequest request) {
    return Family.mdsAllowance(request);
  }

  @Override
  public List<Candidate> candidates(DesignProblem problem) {
    return problem.nodes().alike() ? withEqualQueues(problem) : forNodesThatDiffer(problem);
  }

  /** The paper's designs within the smallest node's storage, and others with queues that differ. */
  private static List<Candidate> forNodesThatDiffer(DesignProblem problem) {
    Setting setting = problem.setting();
    DesignRequest request = problem.request();
    Double outer = request.get(OUTER_RATE);
    Double inner = request.get(INNER_RATE);
    Integer waitFor = request.get(WAIT_FOR);
    WholeQueueDesigns designs = new WholeQueueDesigns(problem);
    List<Candidate> candidates = new ArrayList<>();
    if (inner == null || inner == 1) {
      candidates.addAll(outer == null ? designs.shortest() : designs.withOuterRate(outer));
      candidates.removeIf(each -> waitFor != null && waitFor != waitFor(each));
    }
    double smallest =
        IntStream.range(0, problem.edges()).mapToDouble(setting::usableStorage).min().orElseThrow();
    try {
      if (smallest * problem.edges() >= 1 - 1e-9) {
        DesignProblem even =
            new DesignProblem(setting.withStorage(smallest), request, problem.built(), false);
        withEqualQueues(even).forEach(each -> candidates.add(each.madeFor(problem)));
      }
    } catch (BadInputException e) {
      // What was set by hand may still work with queues that differ.
    }
    if (candidates.isEmpty() && problem.privacy() == 0) {
      Candidate nearest =
          designs.shortest().stream()
              .min(
                  Comparator.comparingInt(
                      each -> Math.abs(waitFor(each) - Objects.requireNonNullElse(waitFor, 0))))
              .orElseThrow();
      throw problem.refusal(
          "these nodes cannot hold a design with the rates and the wait that were given",
          "--wait-for %s --outer-rate %s --inner-rate 1"
              .formatted(
                  waitFor(nearest),
                  Rates.exact(nearest.schedule().sourceSymbols(), nearest.schedule().symbols())));
    }
    return candidates;
  }

  private static int waitFor(Candidate candidate) {
    Schedule schedule = candidate.schedule();
    return (Integer)
        Objects.requireNonNull(schedule.stop().parameters(schedule).get(WAIT_FOR.key()));
  }

  private static List<Candidate> withEqualQueues(DesignProblem problem) {
    List<Triple> triples = new ArrayList<>();
    int exploded = 0;
    for (int copies = 1;
        copies <= problem.edges() && copies * problem.leastRate() <= 1 + 1e-9;
        copies++) {
      CombinatorialLayout layout = new CombinatorialLayout(copies);
      if (layout.batches(problem.edges()) <= mostBatches(problem)) {
        triples.addAll(triples(problem, layout));
      } else if (exploded == 0) {
        exploded = copies;
      }
    }
    DesignRequest request = problem.request();
    List<String> notices =
        exploded == 0 || request.get(INNER_RATE) != null
            ? List.of()
            : List.of(
                ("mds-r needs a batch for every set of nodes that share a copy, which explodes"
                        + " from %s copies on %s nodes; designs of more than %s batches are left out.")
                    .formatted(exploded, problem.edges(), mostBatches(problem)));
    List<Candidate> candidates =
        triples.stream()
            .filter(triple -> triple.distance(request) == 0)
            .map(triple -> candidate(problem, triple).explaining(notices))
            .toList();
    if (candidates.isEmpty() && (problem.privacy() == 0 || !triples.isEmpty())) {
      throw refusal(problem, triples);
    }
    return candidates;
  }

  /** Unless the copies are set by hand or privacy needs them, no more batches than W can fill. */
  private static int mostBatches(DesignProblem problem) {
    int filled =
        Math.max(Math.max(10, problem.edges()), problem.rows() / Family.mdsSymbolRows(problem));
    int most = CombinatorialLayout.MAX_BATCHES;
    return problem.request().get(INNER_RATE) != null || problem.privacy() > 0
        ? most
        : Math.min(most, filled);
  }

  /** The highest outer rate that decodes is the best: a lower one only lengthens the queues. */
  private static List<Triple> triples(DesignProblem problem, CombinatorialLayout layout) {
    int batches = (int) layout.batches(problem.edges());
    double least = layout.copies() * problem.leastRate();
    Double asked = problem.request().get(OUTER_RATE);
    List<Triple> triples = new ArrayList<>();
    for (int waitFor = 1; waitFor <= problem.edges(); waitFor++) {
      double most =
          (double) problem.guarded(layout).fewestDistinct(problem.edges(), batches, waitFor)
              / batches;
      double rate = asked == null ? most : Math.min(most, Math.max(least, asked));
      Triple triple = new Triple(waitFor, rate, layout);
      boolean fits = least <= most * (1 + 1e-9);
      if (fits && (rate == 1 || length(problem, triple) <= Family.mds(problem, 1).longest())) {
        triples.add(triple);
      }
    }
    return triples;
  }

  private static long length(DesignProblem problem, Triple triple) {
    long batches = triple.layout().batches(problem.edges());
    int source = DesignProblem.divideUp(problem.rows(), Family.mdsSymbolRows(problem));
    double symbols = Math.max(source + 1, source / triple.outerRate());
    return (long) Math.ceil(symbols / batches - 1e-9) * batches;
  }

  private static Candidate candidate(DesignProblem problem, Triple triple) {
    CombinatorialLayout layout = triple.layout();
    StopRule stop = new WholeNodesRule(triple.waitFor());
    if (triple.outerRate() == 1) {
      Family family = Family.identity(problem, (int) layout.batches(problem.edges()));
      return problem.candidate(family, family.source(), layout, stop, null);
    }
    // W is padded up to the rate, so that rounding the length never breaks the storage limit.
    int symbols = (int) length(problem, triple);
    int source = Math.min(symbols - 1, (int) Math.ceil(symbols * triple.outerRate() - 1e-6));
    return problem.candidate(Family.mds(problem, source), symbols, layout, stop, null);
  }

  private static BadInputException refusal(DesignProblem problem, List<Triple> triples) {
    DesignRequest request = problem.request();
    Triple nearest =
        triples.stream()
            .min(Comparator.comparingDouble(triple -> triple.distance(request)))
            .orElse(new Triple(problem.edges(), 1, new CombinatorialLayout(1)));
    return problem.refusal(
        cause(problem),
        "--wait-for %s --outer-rate %s --inner-rate %s"
            .formatted(
                nearest.waitFor(),
                Rates.format(nearest.outerRate()),
                Rates.format(1.0 / nearest.layout().copies())));
  }

  private static String cause(DesignProblem problem) {
    DesignRequest request = problem.request();
    double outer = Objects.requireNonNullElse(request.get(OUTER_RATE), 1.0);
    double inner = Objects.requireNonNullElse(request.get(INNER_RATE), 1.0);
    Integer waitFor = request.get(WAIT_FOR);
    int copies = (int) Math.round(1 / inner);
    if (waitFor != null && waitFor > problem.edges()) {
      return "--wait-for %s is more than the %s nodes".formatted(waitFor, problem.edges());
    }
    if (Math.abs(copies * inner - 1) > DesignProblem.SLACK || copies > problem.edges()) {
      return "--inner-rate %s is not one over a number of nodes".formatted(Rates.format(inner));
    }
    if (outer * inner < problem.leastRate() * (1 - DesignProblem.SLACK)) {
      return "outer rate %s with inner rate %s %s"
          .formatted(Rates.format(outer), Rates.format(inner), problem.lackOfStorage(outer, inner));
    }
    if (new CombinatorialLayout(copies).batches(problem.edges()) > mostBatches(problem)) {
      return "%s copies on %s nodes explode into more than %s batches"
          .formatted(copies, problem.edges(), mostBatches(problem));
    }
    return waitFor == null
        ? "the Reed-Solomon code would be too long"
        : "--wait-for %s cannot decode at these rates and this storage".formatted(waitFor);
  }
}
