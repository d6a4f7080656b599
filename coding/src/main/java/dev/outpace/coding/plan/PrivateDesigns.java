package dev.outpace.coding.plan;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Keeps those of a scheme's designs that give their rows Z + 1 copies, or says what would. */
final class PrivateDesigns {
  /** Rounding to whole symbols may take this many more copies of W than the rates say. */
  private static final int MOST_EXTRA_COPIES = 3;

  private PrivateDesigns() {}

  /** At least one design. Without privacy, these are all that the scheme has. */
  static List<Candidate> of(DesignProblem problem) {
    Scheme scheme = problem.request().definition();
    if (problem.privacy() == 0) {
      return scheme.candidates(problem);
    }
    checkNodes(problem.privacy(), problem.edges());
    List<Candidate> designs;
    try {
      designs = working(problem);
    } catch (BadInputException refusal) {
      throw lackOfStorage(problem).orElse(refusal);
    }
    if (designs.isEmpty()) {
      throw lackOfStorage(problem).orElseGet(() -> lackOfCopies(problem));
    }
    return designs;
  }

  static void checkNodes(int privacy, int edges) {
    if (privacy >= edges) {
      throw new BadInputException(
          "--private %d takes at least %d edge nodes, but there %s; use more nodes%s."
              .formatted(
                  privacy,
                  privacy + 1,
                  edges == 1 ? "is 1" : "are " + edges,
                  edges == 1 ? "" : ", or --private %d with --storage 1".formatted(edges - 1)));
    }
  }

  private static List<Candidate> working(DesignProblem problem) {
    return problem.request().definition().candidates(problem).stream()
        .filter(each -> stops(each.schedule()))
        .toList();
  }

  private static boolean stops(Schedule schedule) {
    int[] whole = IntStream.range(0, schedule.edges()).map(schedule::queueSymbols).toArray();
    return StoppingSet.of(schedule).contains(whole);
  }

  /** Names a storage with which the same request has been seen to work, if there is one. */
  private static Optional<BadInputException> lackOfStorage(DesignProblem problem) {
    DesignRequest request = problem.request();
    double inner = Objects.requireNonNullElse(request.get(Parameters.INNER_RATE), 1.0);
    double outer = Objects.requireNonNullElse(request.get(Parameters.OUTER_RATE), 1.0);
    double stored = Math.max(problem.privacy() + 1, 1 / inner) / outer;
    int least = (int) Math.min(1e6, Math.ceil(stored * (1 - DesignProblem.SLACK)));
    return IntStream.rangeClosed(least, least + MOST_EXTRA_COPIES)
        .filter(
            copies ->
                !problem.setting().equalStorage()
                    || copies > problem.setting().storage() * problem.edges())
        .filter(copies -> request.definition().sizedByPlanner() && worksWith(problem, copies))
        .mapToObj(
            copies ->
                new BadInputException(
                    "--private %d has %d nodes compute each row, and --storage %s leaves no room for that on %d nodes; give --storage %s or more."
                        .formatted(
                            problem.privacy(),
                            problem.privacy() + 1,
                            Storage.format(problem.setting()),
                            problem.edges(),
                            Storage.holding(copies, problem.edges()))))
        .findFirst();
  }

  private static boolean worksWith(DesignProblem problem, int copies) {
    try {
      Setting larger = problem.setting().withStorage((double) copies / problem.edges());
      return !working(new DesignProblem(larger, problem.request(), problem.built(), false))
          .isEmpty();
    } catch (BadInputException e) {
      return false;
    }
  }

  private static BadInputException lackOfCopies(DesignProblem problem) {
    int copies = problem.privacy() + 1;
    return new BadInputException(
        "--private %d has %d nodes compute each row, which %s cannot arrange here; use --scheme replication without its rates, and give --storage %s or more."
            .formatted(
                problem.privacy(),
                copies,
                problem.request().scheme(),
                Storage.holding(copies, problem.edges())));
  }
}
