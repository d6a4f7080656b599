package dev.outpace.coding.plan;

import static dev.outpace.coding.plan.Parameters.INNER_RATE;
import static dev.outpace.coding.plan.Parameters.OUTER_RATE;

import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Schedule;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells users where the chosen design is not what they might expect. */
final class Notices {
  /** A rate that rounding moved by less than this share is not worth a word. */
  private static final double DRIFT = 0.02;

  private final Scheme scheme;
  private final DesignProblem problem;
  private Candidate noted;

  private Notices(Scheme scheme, DesignProblem problem, Candidate choice) {
    noted = choice;
    this.scheme = scheme;
    this.problem = problem;
  }

  static Candidate attach(DesignProblem problem, Candidate choice) {
    Notices notices = new Notices(problem.request().definition(), problem, choice);
    notices.onRequest(choice.schedule());
    notices.onChoice(choice);
    return notices.noted;
  }

  private void warn(String sentence) {
    noted = noted.noting(List.of(sentence));
  }

  private void explain(String sentence) {
    noted = noted.explaining(List.of(sentence));
  }

  private void onRequest(Schedule schedule) {
    Setting setting = problem.setting();
    if (scheme.sizedByPlanner() && setting.usableStorage() > setting.storage() * (1 + 1e-9)) {
      warn(
          "The storage is raised from %s to %s, so that %s can hold W."
              .formatted(
                  setting.storageLimits().stream()
                      .map(Rates::decimal)
                      .collect(Collectors.joining(",")),
                  Storage.format(setting),
                  nodes()));
    }
    for (SchemeParameter<?> parameter : problem.request().setByHand()) {
      if (!scheme.parameters().contains(parameter)) {
        warn(parameter.flag() + " does not apply to " + scheme.name() + ", and is ignored there.");
      }
    }
    onRounding(OUTER_RATE, problem.request().get(OUTER_RATE), schedule.outerRate());
    onRounding(INNER_RATE, problem.request().get(INNER_RATE), schedule.innerRate());
  }

  private void onRounding(SchemeParameter<Double> parameter, @Nullable Double asked, double rate) {
    if (asked != null
        && scheme.parameters().contains(parameter)
        && Math.abs(rate / asked - 1) > DRIFT) {
      warn(
          "%s %s becomes %s for %s, so that the queues hold whole symbols."
              .formatted(parameter.flag(), Rates.format(asked), Rates.format(rate), scheme.name()));
    }
  }

  private void onChoice(Candidate choice) {
    Schedule schedule = choice.schedule();
    if (problem.privacy() > 0) {
      explain(
          "With --private %d, %s nothing about x or y. Each row is computed %d times, which is %<d times the work, and no node decodes: the coordinator does, or the user with --decode-at user."
              .formatted(
                  problem.privacy(),
                  problem.privacy() == 1
                      ? "any one node learns"
                      : "any " + problem.privacy() + " nodes together learn",
                  problem.privacy() + 1));
    }
    if (choice.problem().reduced()) {
      explain(
          "At this rate %s does best with shorter queues, as under --storage %s."
              .formatted(scheme.name(), Storage.format(choice.problem().setting())));
    }
    boolean explained = choice.notices().stream().anyMatch(text -> text.contains("repetition"));
    if (!schedule.coded()
        && !explained
        && scheme.parameters().contains(OUTER_RATE)
        && problem.request().get(OUTER_RATE) == null) {
      explain(
          scheme.name()
              + " uses plain repetition, which serves better here than its code; an --outer-rate"
              + " below 1 asks for the code.");
    }
    if (!choice.code().buildable()) {
      warn(
          scheme.name()
              + " is simulated with the MDS code that the paper assumes, one row to a symbol; over"
              + " GF(2) none exists, and a cluster uses GF(2^16), which 'outpace plan' prices.");
    }
    if (problem.built()
        && scheme.sizedByPlanner()
        && scheme.redundant()
        && choice.toleratedFailures() == 0) {
      boolean byHand = scheme.parameters().stream().anyMatch(problem.request()::has);
      warn(
          "On %s with storage %s, this %s design survives no failure; that takes more nodes or more --storage%s%s."
              .formatted(
                  nodes(),
                  Storage.format(problem.setting()),
                  scheme.name(),
                  byHand ? ", or fewer parameters set by hand" : "",
                  problem.setting().rate() > 0 ? ", or a lower --rate" : ""));
    }
  }

  private String nodes() {
    return problem.edges() == 1 ? "1 edge node" : problem.edges() + " edge nodes";
  }
}
