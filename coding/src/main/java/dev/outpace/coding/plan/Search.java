package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Delays;
import dev.outpace.coding.model.Draws;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a scheme's best designs: a heat of all candidates on few draws, then a final of the best on
 * many. The draws are fixed, so the same question always has the same answer.
 */
final class Search {
  /** A cluster pays up to this factor in latency for surviving more failures. */
  private static final double NEAR_EQUAL = 1.02;

  private static final int FINALISTS = 5;

  private record Scored(Candidate candidate, double millis) {
    int tolerated() {
      return candidate.schedule().toleratedFailures();
    }
  }

  private static final Comparator<Scored> FASTEST = Comparator.comparingDouble(Scored::millis);
  private static final Comparator<Scored> STURDIEST =
      Comparator.comparingInt(Scored::tolerated).reversed().thenComparing(FASTEST);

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
    List<Scored> ranked = request.scheme().equals(Schemes.AUTO) ? amongAll() : of(named());
    return ranked.stream().map(Scored::candidate).toList();
  }

  private Scheme named() {
    return Schemes.ALL.get(Schemes.names().indexOf(request.scheme()));
  }

  /** Compares the choices of the schemes that have every parameter that was set by hand. */
  private List<Scored> amongAll() {
    List<Knob> set = Arrays.stream(Knob.values()).filter(knob -> knob.isSet(request)).toList();
    List<Scored> choices = new ArrayList<>();
    BadInputException refusal =
        new BadInputException(
            "No scheme has all of %s; leave some out."
                .formatted(String.join(", ", set.stream().map(knob -> knob.flag).toList())));
    for (Scheme scheme : Schemes.ALL) {
      try {
        if (scheme.knobs().containsAll(set)) {
          choices.add(of(scheme).get(0));
        }
      } catch (BadInputException e) {
        refusal = e;
      }
    }
    if (choices.isEmpty()) {
      throw refusal;
    }
    return choiceFirst(
        basis.isBuilt() ? preferring(choices, choice -> choice.tolerated() > 0) : choices);
  }

  private List<Scored> of(Scheme scheme) {
    Brief brief = new Brief(setting, request.withScheme(scheme.name()), basis.isBuilt());
    List<Candidate> pool = truest(scheme, scheme.candidates(brief));
    if (basis.isBuilt()) {
      pool = preferring(pool, each -> each.schedule().toleratedFailures() > 0);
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
    ranked.set(0, new Scored(Notices.attach(scheme, brief, choice.candidate()), choice.millis()));
    return ranked;
  }

  /** Rounding moves the rates, and must not become a way round those that were set by hand. */
  private List<Candidate> truest(Scheme scheme, List<Candidate> pool) {
    double least = pool.stream().mapToDouble(each -> drift(scheme, each)).min().orElseThrow();
    return pool.stream().filter(each -> drift(scheme, each) <= least + Brief.SLACK).toList();
  }

  private double drift(Scheme scheme, Candidate candidate) {
    Schedule schedule = candidate.schedule();
    return drift(
            scheme.knobs().contains(Knob.OUTER_RATE), request.outerRate(), schedule.outerRate())
        + drift(
            scheme.knobs().contains(Knob.INNER_RATE), request.innerRate(), schedule.innerRate());
  }

  private static double drift(boolean applies, @Nullable Double asked, double rate) {
    return applies && asked != null ? Math.abs(rate / asked - 1) : 0;
  }

  private List<Scored> scored(List<Candidate> pool, Draws draws) {
    return pool.stream().map(each -> new Scored(each, score(each, draws))).toList();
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
    if (basis.isBuilt()) {
      Scored choice = near(ranked, NEAR_EQUAL).sorted(STURDIEST).findFirst().orElseThrow();
      ranked.remove(choice);
      ranked.add(0, choice);
    }
    return ranked;
  }

  private static Stream<Scored> near(List<Scored> scored, double factor) {
    double fastest = scored.stream().mapToDouble(Scored::millis).min().orElseThrow();
    return scored.stream().filter(each -> each.millis() <= fastest * factor);
  }

  private static <T> List<T> preferring(List<T> all, Predicate<T> wish) {
    List<T> wished = all.stream().filter(wish).toList();
    return wished.isEmpty() ? all : wished;
  }
}
