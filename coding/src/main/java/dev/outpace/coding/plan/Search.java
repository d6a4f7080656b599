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
import dev.outpace.coding.model.Draws;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Schedule;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a scheme's best designs, which are the minima in equations (14) to (17): first all
 * candidates on few draws, then the best of them on many. The draws are fixed, so the same question
 * always has the same answer.
 */
final class Search {
  private static final int FINALISTS = 5;

  /** Under load, how many storage limits below the given one are tried. */
  private static final int SMALLER_STORAGES = 3;

  /** How many requests a model is taken to serve for each time that it is encoded. */
  private static final int REQUESTS_FOR_A_LOAD = 500;

  private final Setting setting;
  private final DesignRequest request;
  private final CostBasis basis;
  private final Draws few;
  private final Draws many;

  Search(Setting given, DesignRequest request, CostBasis basis) {
    this.setting = basis.isBuilt() ? given.withExpectedDelays() : given;
    this.request = request;
    this.basis = basis;
    // A draw costs more on many nodes, and varies less. A queue needs time to build up.
    // At full speed a user waits for the search, and the model is too rough to repay many draws.
    int budget = setting.hardware().paced() ? 1000 : 100;
    int draws = Math.max(loaded() ? 50 : 4, budget / Math.max(5, setting.edges()));
    int factor = request.objective() == Objective.P99 ? (loaded() ? 2 : 8) : 1;
    few = Draws.scattered(setting, -1, draws * factor);
    many = Draws.scattered(setting, -2, draws * factor * (loaded() ? 20 : 10));
  }

  /** The finalists: the choice first, with its notices, and then the rest by latency. */
  List<Candidate> ranked() {
    List<Scheme> contenders = request.definition().contenders();
    if (contenders.size() > 1) {
      return among(contenders).stream().map(Scored::candidate).toList();
    }
    DesignProblem problem = problem(contenders.get(0));
    List<Candidate> pool = pool(problem);
    // With nothing to compare there is no need for draws, which may each take a test of rank.
    return pool.size() == 1
        ? List.of(Notices.attach(problem, pool.get(0)))
        : best(problem, pool).stream().map(Scored::candidate).toList();
  }

  /** Compares the choices of the schemes that have every parameter that was set by hand. */
  private List<Scored> among(List<Scheme> contenders) {
    List<SchemeParameter<?>> set = request.setByHand();
    List<Entry> entries =
        contenders.parallelStream()
            .filter(scheme -> scheme.parameters().containsAll(set))
            .map(this::enter)
            .toList();
    if (entries.isEmpty()) {
      throw new BadInputException(
          "No scheme has all of %s; leave some out."
              .formatted(String.join(", ", set.stream().map(SchemeParameter::flag).toList())));
    }
    List<Scored> choices = entries.stream().map(Entry::choice).filter(Objects::nonNull).toList();
    if (choices.isEmpty()) {
      throw Objects.requireNonNull(entries.get(entries.size() - 1).refusal());
    }
    return choiceFirst(choices);
  }

  /** One scheme's best design, or why it has none. */
  private record Entry(@Nullable Scored choice, @Nullable BadInputException refusal) {}

  private Entry enter(Scheme scheme) {
    try {
      return new Entry(best(problem(scheme), pool(problem(scheme))).get(0), null);
    } catch (BadInputException e) {
      return new Entry(null, e);
    }
  }

  private DesignProblem problem(Scheme scheme) {
    return new DesignProblem(setting, request.withScheme(scheme), basis.isBuilt(), false);
  }

  /**
   * On an idle cluster a longer queue never delays the stop, so schemes fill the storage. Under
   * load a node with a shorter queue turns to the next request sooner, so less is tried too.
   */
  private List<Candidate> pool(DesignProblem problem) {
    Scheme scheme = problem.request().definition();
    List<Candidate> pool = new ArrayList<>(PrivateDesigns.of(problem));
    if (loaded() && scheme.sizedByPlanner()) {
      Set<Schedule> seen = new HashSet<>(pool.stream().map(Candidate::schedule).toList());
      for (int step = 1; step <= SMALLER_STORAGES; step++) {
        try {
          PrivateDesigns.of(problem.withLessStorage((double) step / SMALLER_STORAGES)).stream()
              .filter(each -> seen.add(each.schedule()))
              .forEach(pool::add);
        } catch (BadInputException e) {
          break; // What was set by hand needs more storage than this.
        }
      }
    }
    return truest(scheme, pool);
  }

  private List<Scored> best(DesignProblem problem, List<Candidate> pool) {
    double allowance = basis.isBuilt() ? problem.request().definition().codeAllowance(request) : 1;
    List<Candidate> wanted = wanted(pool, each -> each);
    Set<Candidate> finalists = new HashSet<>(finalists(wanted));
    if (allowance > 1 && finalists.stream().noneMatch(each -> each.schedule().coded())) {
      finalists.addAll(finalists(preferring(wanted, each -> each.schedule().coded())));
    }
    if (loaded()) {
      // Those that a cluster would rather have may all be too slow for the rate.
      finalists.addAll(finalists(pool));
    }
    List<Scored> scored =
        pool.parallelStream().filter(finalists::contains).map(this::finalScore).toList();
    List<Scored> kept = wanted(preferring(scored, Scored::stable), Scored::candidate);
    List<Scored> affordable =
        near(kept, allowance).filter(each -> each.candidate().schedule().coded()).toList();
    List<Scored> ranked = choiceFirst(allowance > 1 && !affordable.isEmpty() ? affordable : kept);
    Scored choice = ranked.get(0);
    ranked.set(0, choice.withCandidate(Notices.attach(problem, choice.candidate())));
    return ranked;
  }

  /** A cluster wants a design that survives a failure, and some schemes' outer code. */
  private <T> List<T> wanted(List<T> all, Function<T, Candidate> candidate) {
    if (!basis.isBuilt()) {
      return all;
    }
    List<T> sturdy = preferring(all, each -> candidate.apply(each).toleratedFailures() > 0);
    return preferring(sturdy, each -> keepsItsCode(candidate.apply(each)));
  }

  private static boolean keepsItsCode(Candidate candidate) {
    return candidate.schedule().coded() || !candidate.definition().insistsOnCode();
  }

  private List<Candidate> finalists(List<Candidate> pool) {
    List<Scored> first =
        pool.parallelStream()
            .map(each -> new Scored(each, millis(each, each.model(setting, basis), few)))
            .toList();
    return Stream.concat(
            first.stream().sorted(FASTEST).limit(FINALISTS),
            near(first, NEAR_EQUAL * NEAR_EQUAL).sorted(STURDIEST).limit(FINALISTS))
        .map(Scored::candidate)
        .toList();
  }

  private Scored finalScore(Candidate candidate) {
    LatencyModel model = candidate.model(setting, basis);
    double capacity = loaded() ? many.capacity(model) : Double.POSITIVE_INFINITY;
    return capacity > setting.rate()
        ? new Scored(candidate, millis(candidate, model, many))
        : Scored.overloaded(candidate, capacity);
  }

  /**
   * At full speed, encoding takes as long as many requests do, and is repeated for each node that
   * is repaired. So each request bears a share, which tells designs of equal latency apart.
   */
  private double millis(Candidate candidate, LatencyModel model, Draws draws) {
    if (setting.hardware().paced()) {
      return latencyMillis(model, draws);
    }
    double passMillis = setting.rows() * setting.productNanos() / setting.users() / 1e6;
    double encoding = candidate.definition().encodingPasses(candidate.schedule()) * passMillis;
    return latencyMillis(model, draws) + encoding / REQUESTS_FOR_A_LOAD;
  }

  private double latencyMillis(LatencyModel model, Draws draws) {
    return request.objective() == Objective.MEAN
        ? model.closedFormMillis().orElseGet(() -> draws.estimate(model).total().mean())
        : request.objective().of(draws.estimate(model).total());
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
    return drift(scheme, OUTER_RATE, schedule.outerRate())
        + drift(scheme, INNER_RATE, schedule.innerRate());
  }

  private double drift(Scheme scheme, SchemeParameter<Double> parameter, double rate) {
    Double asked = request.get(parameter);
    return asked != null && scheme.parameters().contains(parameter)
        ? Math.abs(rate / asked - 1)
        : 0;
  }

  private List<Scored> choiceFirst(List<Scored> scored) {
    List<Scored> ranked = new ArrayList<>(scored);
    ranked.sort(FASTEST);
    Scored choice = Scored.choice(ranked, basis.isBuilt());
    ranked.remove(choice);
    ranked.add(0, choice);
    return ranked;
  }

  private boolean loaded() {
    return setting.rate() > 0;
  }
}
