package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.OUTER_RATE;
import static dev.outpace.coding.plan.Scored.FASTEST;
import static dev.outpace.coding.plan.Scored.NEAR_EQUAL;
import static dev.outpace.coding.plan.Scored.STURDIEST;
import static dev.outpace.coding.plan.Scored.near;
import static dev.outpace.coding.plan.Scored.preferring;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Draws;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Schedule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a scheme's best designs: a heat of all candidates on few draws, then a final of the best on
 * many. The draws are fixed, so the same question always has the same answer.
 */
final class Search {
  private static final int FINALISTS = 5;

  private final Setting setting;
  private final DesignRequest request;
  private final CostBasis basis;
  private final Draws heat;
  private final Draws finals;

  Search(Setting given, DesignRequest request, CostBasis basis) {
    // A cluster without injected delays still wants protection from real ones.
    boolean calm = basis.isBuilt() && given.delays().equals(Delays.none());
    this.setting = calm ? given.withDelays(Setting.PAPER.delays()) : given;
    this.request = request;
    this.basis = basis;
    // A draw costs more on many nodes, and varies less.
    int draws = Math.max(4, 1000 / Math.max(5, setting.edges()));
    int factor = request.objective() == Objective.P99 ? 8 : 1;
    heat = new Draws(setting, -1, draws * factor);
    finals = new Draws(setting, -2, draws * factor * 10);
  }

  /** The finalists: the choice first, with its notices, and then the rest by latency. */
  List<Candidate> ranked() {
    List<Scheme> contenders = request.definition().contenders();
    List<Scored> ranked = contenders.size() > 1 ? among(contenders) : of(contenders.get(0));
    return ranked.stream().map(Scored::candidate).toList();
  }

  /** Compares the choices of the schemes that have every parameter that was set by hand. */
  private List<Scored> among(List<Scheme> contenders) {
    List<SchemeParameter<?>> set = request.setByHand();
    List<Scored> choices = new ArrayList<>();
    BadInputException refusal =
        new BadInputException(
            "No scheme has all of %s; leave some out."
                .formatted(String.join(", ", set.stream().map(SchemeParameter::flag).toList())));
    for (Scheme scheme : contenders) {
      try {
        if (scheme.parameters().containsAll(set)) {
          choices.add(of(scheme).get(0));
        }
      } catch (BadInputException e) {
        refusal = e;
      }
    }
    if (choices.isEmpty()) {
      throw refusal;
    }
    return choiceFirst(choices);
  }

  private List<Scored> of(Scheme scheme) {
    DesignProblem problem = new DesignProblem(setting, request.withScheme(scheme), basis.isBuilt());
    List<Candidate> pool = truest(scheme, scheme.candidates(problem));
    if (basis.isBuilt()) {
      pool = preferring(pool, each -> each.toleratedFailures() > 0);
      pool = preferring(pool, each -> each.schedule().coded() || !scheme.insistsOnCode());
    }
    List<Scored> first = scored(pool, heat);
    List<Candidate> best =
        Stream.concat(
                first.stream().sorted(FASTEST).limit(FINALISTS),
                near(first, NEAR_EQUAL * NEAR_EQUAL).sorted(STURDIEST).limit(FINALISTS))
            .map(Scored::candidate)
            .toList();
    List<Scored> ranked =
        choiceFirst(scored(pool.stream().filter(best::contains).toList(), finals));
    Scored choice = ranked.get(0);
    ranked.set(0, new Scored(Notices.attach(scheme, problem, choice.candidate()), choice.millis()));
    return ranked;
  }

  /** Rounding moves the rates, and must not become a way round those that were set by hand. */
  private List<Candidate> truest(Scheme scheme, List<Candidate> pool) {
    double least = pool.stream().mapToDouble(each -> drift(scheme, each)).min().orElseThrow();
    return pool.stream()
        .filter(each -> drift(scheme, each) <= least + DesignProblem.SLACK)
        .toList();
  }

  private double drift(Scheme scheme, Candidate candidate) {
    Schedule schedule = candidate.schedule();
    return drift(
            scheme.parameters().contains(OUTER_RATE), request.get(OUTER_RATE), schedule.outerRate())
        + drift(
            scheme.parameters().contains(INNER_RATE),
            request.get(INNER_RATE),
            schedule.innerRate());
  }

  private static double drift(boolean applies, @Nullable Double asked, double rate) {
    return applies && asked != null ? Math.abs(rate / asked - 1) : 0;
  }

  private List<Scored> scored(List<Candidate> pool, Draws draws) {
    return pool.parallelStream().map(each -> new Scored(each, score(each, draws))).toList();
  }

  private double score(Candidate candidate, Draws draws) {
    LatencyModel model = candidate.model(setting, basis);
    return request.objective() == Objective.MEAN
        ? model.closedFormMillis().orElseGet(() -> draws.estimate(model).total().mean())
        : request.objective().of(draws.estimate(model).total());
  }

  private List<Scored> choiceFirst(List<Scored> scored) {
    List<Scored> ranked = new ArrayList<>(scored);
    ranked.sort(FASTEST);
    Scored choice = Scored.choice(ranked, basis.isBuilt());
    ranked.remove(choice);
    ranked.add(0, choice);
    return ranked;
  }
}
