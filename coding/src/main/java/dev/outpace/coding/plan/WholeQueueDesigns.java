package dev.outpace.coding.plan;

import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.UnevenLayout;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * MDS-R for nodes that differ. The assignment of Section III-C gives all nodes queues of one
 * length, so these designs do without copies: Ri = 1, and the ξ shortest queues hold k symbols.
 */
final class WholeQueueDesigns {
  private final DesignProblem problem;
  private final Nodes nodes;
  private final Family coded;
  private final int[] capacities;

  WholeQueueDesigns(DesignProblem problem) {
    this.problem = problem;
    nodes = problem.nodes();
    coded = Family.mds(problem, problem.sourceSymbols(Family.mdsSymbolRows(problem)));
    // A node that could hold W alone needs no more than that.
    capacities =
        IntStream.of(problem.capacities(coded))
            .map(each -> Math.min(each, coded.source()))
            .toArray();
  }

  /** For each ξ and way of sharing out, the shortest code that decodes. */
  List<Candidate> shortest() {
    List<Candidate> designs = new ArrayList<>(uncoded());
    for (double[] weights : nodes.weightings()) {
      for (int waitFor = 1; waitFor < problem.edges(); waitFor++) {
        int tooFew = coded.source();
        int enough = longest();
        while (enough - tooFew > 1) {
          int middle = (tooFew + enough) >>> 1;
          if (decodes(queues(middle, weights), waitFor)) {
            enough = middle;
          } else {
            tooFew = middle;
          }
        }
        add(designs, enough, weights, waitFor);
      }
    }
    return designs.stream().distinct().toList();
  }

  /** Every design with this outer rate; none if such a code does not fit. */
  List<Candidate> withOuterRate(double rate) {
    if (rate == 1) {
      return uncoded();
    }
    List<Candidate> designs = new ArrayList<>();
    double wanted = coded.source() / rate;
    if (wanted <= longest() * (1 + DesignProblem.SLACK)) {
      int symbols = (int) Math.min(longest(), Math.max(coded.source() + 1, Math.round(wanted)));
      for (double[] weights : nodes.weightings()) {
        for (int waitFor = 1; waitFor <= problem.edges(); waitFor++) {
          add(designs, symbols, weights, waitFor);
        }
      }
    }
    return designs.stream().distinct().toList();
  }

  private List<Candidate> uncoded() {
    Family plain = Family.identity(problem, problem.edges());
    List<Candidate> designs = new ArrayList<>();
    for (double[] weights : nodes.weightings()) {
      int[] queues = Nodes.apportion(plain.source(), weights, problem.capacities(plain));
      designs.add(candidate(plain, queues, (int) busy(queues).count()));
    }
    return designs;
  }

  private void add(List<Candidate> designs, int symbols, double[] weights, int waitFor) {
    if (symbols > coded.source()) {
      int[] queues = queues(symbols, weights);
      if (waitFor <= busy(queues).count() && decodes(queues, waitFor)) {
        designs.add(candidate(coded, queues, waitFor));
      }
    }
  }

  private Candidate candidate(Family family, int[] queues, int waitFor) {
    Layout layout = new UnevenLayout(Nodes.boxed(queues), Nodes.boxed(queues));
    return problem.candidate(
        family, (int) Nodes.sum(queues), layout, new WholeNodesRule(waitFor), null);
  }

  private int longest() {
    return (int) Math.min(coded.longest(), Nodes.sum(capacities));
  }

  private int[] queues(int symbols, double[] weights) {
    return Nodes.apportion(symbols, weights, capacities);
  }

  private boolean decodes(int[] queues, int waitFor) {
    return busy(queues).sorted().limit(waitFor).sum() >= coded.source();
  }

  private static IntStream busy(int[] queues) {
    return IntStream.of(queues).filter(queue -> queue > 0);
  }
}
