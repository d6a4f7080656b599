package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.plan.DesignText;
import dev.outpace.coding.plan.Objective;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.plan.Study.Finding;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Ranks designs, and says whether any of them beats computing alone. */
@Command(
    name = "plan",
    description = "Find the best designs for a setting, under the latency model. Needs no cluster.",
    abbreviateSynopsis = true,
    sortOptions = false)
public final class PlanCommand implements Callable<Integer> {
  private static final int DESIGNS_OF_ONE_SCHEME = 5;

  @Option(
      names = "--scheme",
      paramLabel = "NAMES",
      completionCandidates = SchemeNames.class,
      description = SchemeChoice.HELP + " (default: all).")
  String schemes = Schemes.ALL;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "The most designs to show of each scheme (default: 5 of one, 1 of several).")
  @Nullable Integer top;

  @Mixin StudyOptions options = new StudyOptions();

  @Override
  public Integer call() throws IOException {
    SchemeChoice list = new SchemeChoice(schemes, options);
    int count = top != null ? top : list.size() == 1 ? DESIGNS_OF_ONE_SCHEME : 1;
    if (count < 1) {
      throw new BadInputException("--top is " + count + "; give a number from 1 up.");
    }
    StudyReport report =
        options.study(
            list,
            List.of(options.usualPolicy()),
            StudyOptions.Pricing.BUILT,
            (shortlist, request) -> shortlist.leading(request, count));
    Objective goal = options.design.objective;
    List<Finding> ranked = report.study().ranked(goal);
    List<String> notices = report.announce(ranked);
    Finding choice = report.study().choice(goal);
    List<StudyReport.Result> results =
        ranked.stream()
            .map(each -> report.result(each, DesignText.flags(each.candidate())))
            .toList();
    StudyReport.Result best = results.get(ranked.indexOf(choice));
    double millis = goal == Objective.MEAN ? best.meanMs() : best.p99Ms();
    double speedup = report.setting().localMillis() / millis;
    String objective = goal.name().toLowerCase(Locale.ROOT);
    if (options.json) {
      Map<String, Object> document = report.document(results, notices);
      document.put("objective", objective);
      document.put("best", best);
      document.put("offloading_pays", choice.stable() && speedup > 1);
      Console.json(document);
      return 0;
    }
    report.print(results);
    if (!choice.stable()) {
      Console.result("No design keeps up with this rate; this one comes nearest: " + best.flags());
      return 0;
    }
    Console.result(verdict(speedup, objective));
    Console.result(
        (choice.equals(ranked.get(0))
                ? "The best design: "
                : "The best design that survives failures well: ")
            + best.flags());
    return 0;
  }

  private static String verdict(double speedup, String objective) {
    return speedup > 1
        ? String.format(
            Locale.ROOT,
            "Offloading pays: by the %s, it is %.2f times as fast.",
            objective,
            speedup)
        : String.format(
            Locale.ROOT,
            "Offloading does not pay: by the %s, it takes %.2f times as long.",
            objective,
            1 / speedup);
  }
}
