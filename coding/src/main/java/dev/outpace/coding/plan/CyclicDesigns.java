package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.MIN_PRODUCTS;
import static dev.outpace.coding.plan.Parameters.OUTER_RATE;

import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.StopRule;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The grid of (p, Ro, Ri) for the irregular-repetition schemes of Sections IV and V. */
final class CyclicDesigns {
  /** Values of p, as multiples of the distinct symbols needed. */
  private static final double[] TOTALS = {1, 1.1, 1.25, 1.5, 2, 3, 5};

  private final DesignProblem problem;
  private final DesignRequest request;
  private final int edges;
  private final Nodes nodes;

  /** Every length of a code is a multiple of this. */
  private final int unit;

  private final @Nullable Double outerRate;
  private final @Nullable Double innerRate;
  private final @Nullable Integer minProducts;

  CyclicDesigns(DesignProblem problem) {
    this.problem = problem;
    this.request = problem.request();
    this.edges = problem.edges();
    this.nodes = problem.nodes();
    this.unit = nodes.lengthUnit();
    this.outerRate = request.get(OUTER_RATE);
    this.innerRate = request.get(INNER_RATE);
    this.minProducts = request.get(MIN_PRODUCTS);
  }

  /** Designs without an outer code. An outer rate that was set by hand plays no part. */
  List<Candidate> repetition() {
    checkRates(1, false);
    Family family = Family.identity(problem, edges);
    return withEnoughProducts(withLength(family, family.source()));
  }

  /**
   * Designs with a code from one of the families, and those without where the outer rate allows.
   *
   * @param whyNoCode what to say if no family has a code that fits
   */
  List<Candidate> codedOrRepetition(List<Family> families, String whyNoCode) {
    Double outer = outerRate;
    if (outer != null && outer == 1) {
      return repetition();
    }
    checkRates(outer == null ? 1 : outer, outer != null);
    List<Candidate> coded = new ArrayList<>();
    for (Family family : families) {
      lengths(family).forEach(symbols -> coded.addAll(withLength(family, symbols)));
    }
    if (outer != null) {
      if (coded.isEmpty()) {
        throw noSuchCode(families, outer, whyNoCode);
      }
      return withEnoughProducts(coded);
    }
    Family plain = Family.identity(problem, edges);
    String cause =
        innerRate != null && !families.isEmpty()
            ? "--inner-rate " + Rates.format(innerRate) + " leaves no room for a code"
            : whyNoCode;
    List<String> notices =
        coded.isEmpty()
            ? List.of(request.scheme() + " uses plain repetition, because " + cause + ".")
            : List.of();
    return withEnoughProducts(
        Stream.concat(
                withLength(plain, plain.source()).stream().map(each -> each.explaining(notices)),
                coded.stream())
            .toList());
  }

  private double highestInnerRate() {
    return innerRate == null ? 1.0 / (problem.privacy() + 1) : innerRate;
  }

  private void checkRates(double outer, boolean outerIsSet) {
    double inner = highestInnerRate();
    double least = problem.leastRate();
    if (outer * inner >= least * (1 - DesignProblem.SLACK)
        && inner * edges >= 1 - DesignProblem.SLACK) {
      return;
    }
    double nearOuter = Math.max(outer, least);
    double nearInner = Math.min(1, Math.max(inner, Math.max(least / nearOuter, 1.0 / edges)));
    String cause =
        outer * inner < least * (1 - DesignProblem.SLACK)
            ? flags(outerIsSet, outer, inner) + " " + problem.lackOfStorage(outer, inner)
            : "--inner-rate %s means more copies than the %s nodes"
                .formatted(Rates.format(inner), edges);
    throw problem.refusal(cause, flags(outerIsSet, nearOuter, nearInner));
  }

  private String flags(boolean outerIsSet, double outer, double inner) {
    return ((outerIsSet ? "--outer-rate " + Rates.format(outer) : "")
            + (innerRate != null ? " --inner-rate " + Rates.format(inner) : ""))
        .strip();
  }

  private RuntimeException noSuchCode(List<Family> families, double outer, String whyNoCode) {
    double nearest = 1;
    for (Family family : families) {
      if (shortest(family) <= longest(family)) {
        long wanted = Math.round(family.source() / outer / unit) * unit;
        double rate =
            family.source()
                / (double) Math.max(shortest(family), Math.min(wanted, longest(family)));
        nearest =
            nearest == 1 || Math.abs(rate - outer) < Math.abs(nearest - outer) ? rate : nearest;
      }
    }
    String cause =
        nearest == 1
            ? whyNoCode
            : nearest < outer ? "it leaves too few rows to decode" : "the code would be too long";
    return problem.refusal(
        "--outer-rate " + Rates.format(outer) + " cannot be had, because " + cause,
        "--outer-rate " + Rates.format(nearest));
  }

  private int shortest(Family family) {
    return DesignProblem.roundUp(Math.max(family.shortest(), family.source() + 1), unit);
  }

  private int longest(Family family) {
    double inner = highestInnerRate();
    double fits = (double) Nodes.sum(problem.capacities(family)) / unit * inner;
    return Math.min((int) (fits + 1e-9), family.longest() / unit) * unit;
  }

  /** The code lengths to try, all multiples of the unit. */
  private SortedSet<Integer> lengths(Family family) {
    SortedSet<Integer> lengths = new TreeSet<>();
    int shortest = shortest(family);
    int longest = longest(family);
    if (shortest > longest) {
      return lengths;
    }
    if (outerRate != null) {
      double wanted = family.source() / outerRate;
      if (wanted >= family.shortest() * (1 - DesignProblem.SLACK)
          && wanted <= family.longest() * (1 + DesignProblem.SLACK)) {
        lengths.add((int) Math.max(shortest, Math.min(longest, Math.round(wanted / unit) * unit)));
      }
      return lengths;
    }
    longest = Math.max(shortest, Math.min(longest, family.longestUnasked() / unit * unit));
    // Many families (block sizes) make up for few lengths in each.
    int steps = family.symbolRows() > 1 && family.discardExtra() ? 2 : 8;
    int first = DesignProblem.roundUp(Math.max(family.distinct(), family.source() + 1), unit);
    for (int step = 0; step <= steps; step++) {
      double length = first * StrictMath.pow((double) longest / first, (double) step / steps);
      lengths.add((int) Math.round(length / unit) * unit);
    }
    // Latency drops at each length from which one node fewer always suffices.
    int beyondOneNode =
        family.distinct() - problem.longestQueue(family.source(), family.symbolRows());
    for (int others = 1; others <= 3 && beyondOneNode > 0; others++) {
      long length = (long) DesignProblem.divideUp(beyondOneNode, others) * edges;
      if (length > shortest && length < longest) {
        lengths.add((int) length);
      }
    }
    return lengths.tailSet(shortest);
  }

  /** A longer queue never delays the stop, so queues fill the storage unless Ri is set. */
  private List<Candidate> withLength(Family family, int symbols) {
    double stored = innerRate == null ? Double.POSITIVE_INFINITY : symbols / innerRate;
    return nodes.layouts(problem.capacities(family), symbols, stored).stream()
        .flatMap(layout -> withLayout(family, symbols, layout).stream())
        .toList();
  }

  private List<Candidate> withLayout(Family family, int symbols, Layout layout) {
    int distinct = family.distinct();
    int fewest = (int) Math.min(Integer.MAX_VALUE, distinct * (problem.privacy() + 1L));
    if (minProducts != null) {
      int total = Math.max(fewest, DesignProblem.divideUp(minProducts, family.symbolRows()));
      return List.of(candidate(family, symbols, layout, total));
    }
    // Further products only shorten the nodes' downlink. Full speed and privacy do without it.
    if (!problem.setting().hardware().paced() || problem.privacy() > 0) {
      return List.of(candidate(family, symbols, layout, fewest));
    }
    // A cluster never gives up a failure that it could survive for a shorter downlink.
    int spare =
        problem.built() ? candidate(family, symbols, layout, distinct).toleratedFailures() : 0;
    long left =
        IntStream.range(0, edges)
            .mapToLong(node -> layout.queueSymbols(edges, symbols, node))
            .sorted()
            .limit(edges - spare)
            .sum();
    return DoubleStream.of(TOTALS)
        .mapToInt(factor -> (int) Math.min(factor * distinct, (double) left))
        .distinct()
        .mapToObj(total -> candidate(family, symbols, layout, total))
        .toList();
  }

  private Candidate candidate(Family family, int symbols, Layout layout, int total) {
    StopRule stop = family.rule().apply(total);
    return problem.candidate(family, symbols, layout, stop, null);
  }

  private List<Candidate> withEnoughProducts(List<Candidate> candidates) {
    Integer products = minProducts;
    if (products == null) {
      return candidates;
    }
    if (products < problem.rows()) {
      throw problem.refusal(
          "--min-products %s cannot decode %s rows".formatted(products, problem.rows()),
          "--min-products " + problem.rows());
    }
    long most = candidates.stream().mapToLong(CyclicDesigns::storedRows).max().orElse(0);
    if (products > most) {
      throw problem.refusal(
          "--min-products " + products + " is more than the nodes store", "--min-products " + most);
    }
    return candidates.stream().filter(each -> storedRows(each) >= products).toList();
  }

  private static long storedRows(Candidate candidate) {
    return candidate.schedule().storedSymbols() * candidate.schedule().symbolRows();
  }
}
