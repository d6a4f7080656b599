package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.scheme.CombinatorialLayout;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Zhang and Simeone's scheme: an MDS code, regular repetition, and a wait for ξ whole nodes. */
final class MdsR implements Scheme {
  /** A design that works, before its sizes are rounded. */
  private record Triple(int waitFor, double outerRate, CombinatorialLayout layout) {
    /** Zero for a design that is what was asked for. */
    double distance(DesignRequest request) {
      Integer nodes = request.waitFor();
      return (nodes == null ? 0 : Math.abs(nodes - waitFor))
          + apart(request.outerRate(), outerRate)
          + apart(request.innerRate(), 1.0 / layout.copies());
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
  public Set<Knob> knobs() {
    return Set.of(Knob.OUTER_RATE, Knob.INNER_RATE, Knob.WAIT_FOR);
  }

  @Override
  public List<Candidate> candidates(DesignProblem brief) {
    List<Triple> triples = new ArrayList<>();
    int exploded = 0;
    for (int copies = 1;
        copies <= brief.edges() && copies * brief.leastRate() <= 1 + 1e-9;
        copies++) {
      CombinatorialLayout layout = new CombinatorialLayout(copies);
      if (layout.batches(brief.edges()) <= mostBatches(brief)) {
        triples.addAll(triples(brief, layout));
      } else if (exploded == 0) {
        exploded = copies;
      }
    }
    DesignRequest request = brief.request();
    List<String> notices =
        exploded == 0 || request.innerRate() != null
            ? List.of()
            : List.of(
                ("mds-r needs a batch for every set of nodes that share a copy, which explodes"
                        + " from %s copies on %s nodes; designs of more than %s batches are left out.")
                    .formatted(exploded, brief.edges(), mostBatches(brief)));
    List<Candidate> candidates =
        triples.stream()
            .filter(triple -> triple.distance(request) == 0)
            .map(triple -> candidate(brief, triple).noting(notices))
            .toList();
    if (candidates.isEmpty()) {
      throw refusal(brief, triples);
    }
    return candidates;
  }

  /** Unless the copies are set by hand, no more batches than W can fill. */
  private static int mostBatches(DesignProblem brief) {
    int filled = Math.max(Math.max(10, brief.edges()), brief.rows() / Family.mdsSymbolRows(brief));
    int most = CombinatorialLayout.MAX_BATCHES;
    return brief.request().innerRate() != null ? most : Math.min(most, filled);
  }

  /** The highest outer rate that decodes is the best: a lower one only lengthens the queues. */
  private static List<Triple> triples(DesignProblem brief, CombinatorialLayout layout) {
    int batches = (int) layout.batches(brief.edges());
    double least = layout.copies() * brief.leastRate();
    Double asked = brief.request().outerRate();
    List<Triple> triples = new ArrayList<>();
    for (int waitFor = 1; waitFor <= brief.edges(); waitFor++) {
      double most = (double) layout.fewestDistinct(brief.edges(), batches, waitFor) / batches;
      double rate = asked == null ? most : Math.min(most, Math.max(least, asked));
      Triple triple = new Triple(waitFor, rate, layout);
      boolean fits = least <= most * (1 + 1e-9);
      if (fits && (rate == 1 || length(brief, triple) <= Family.mds(brief, 1).longest())) {
        triples.add(triple);
      }
    }
    return triples;
  }

  private static long length(DesignProblem brief, Triple triple) {
    long batches = triple.layout().batches(brief.edges());
    int source = DesignProblem.divideUp(brief.rows(), Family.mdsSymbolRows(brief));
    double symbols = Math.max(source + 1, source / triple.outerRate());
    return (long) Math.ceil(symbols / batches - 1e-9) * batches;
  }

  private static Candidate candidate(DesignProblem brief, Triple triple) {
    CombinatorialLayout layout = triple.layout();
    StopRule stop = new WholeNodesRule(triple.waitFor());
    if (triple.outerRate() == 1) {
      Family family = Family.identity(brief, (int) layout.batches(brief.edges()));
      return brief.candidate(family, family.source(), layout, stop, null);
    }
    // W is padded up to the rate, so that rounding the length never breaks the storage limit.
    int symbols = (int) length(brief, triple);
    int source = Math.min(symbols - 1, (int) Math.ceil(symbols * triple.outerRate() - 1e-6));
    return brief.candidate(Family.mds(brief, source), symbols, layout, stop, null);
  }

  private static BadInputException refusal(DesignProblem brief, List<Triple> triples) {
    DesignRequest request = brief.request();
    Triple nearest =
        triples.stream()
            .min(Comparator.comparingDouble(triple -> triple.distance(request)))
            .orElse(new Triple(brief.edges(), 1, new CombinatorialLayout(1)));
    return brief.refusal(
        cause(brief),
        "--wait-for %s --outer-rate %s --inner-rate %s"
            .formatted(
                nearest.waitFor(),
                Rates.format(nearest.outerRate()),
                Rates.format(1.0 / nearest.layout().copies())));
  }

  private static String cause(DesignProblem brief) {
    DesignRequest request = brief.request();
    double outer = request.outerRate() == null ? 1 : request.outerRate();
    double inner = request.innerRate() == null ? 1 : request.innerRate();
    int copies = (int) Math.round(1 / inner);
    if (request.waitFor() != null && request.waitFor() > brief.edges()) {
      return "--wait-for %s is more than the %s nodes".formatted(request.waitFor(), brief.edges());
    }
    if (Math.abs(copies * inner - 1) > DesignProblem.SLACK || copies > brief.edges()) {
      return "--inner-rate %s is not one over a number of nodes".formatted(Rates.format(inner));
    }
    if (outer * inner < brief.leastRate() * (1 - DesignProblem.SLACK)) {
      return "outer rate %s with inner rate %s needs --storage %s but there is %s"
          .formatted(
              Rates.format(outer),
              Rates.format(inner),
              Rates.decimal(1 / (outer * inner * brief.edges())),
              Rates.decimal(brief.setting().usableStorage()));
    }
    if (new CombinatorialLayout(copies).batches(brief.edges()) > mostBatches(brief)) {
      return "%s copies on %s nodes explode into more than %s batches"
          .formatted(copies, brief.edges(), mostBatches(brief));
    }
    return request.waitFor() == null
        ? "the Reed-Solomon code would be too long"
        : "--wait-for %s cannot decode at these rates and this storage"
            .formatted(request.waitFor());
  }
}
