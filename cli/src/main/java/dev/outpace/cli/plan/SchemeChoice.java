package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.ProgressMeter;
import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.plan.Candidate;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Schemes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The value of {@code --scheme} for simulate and plan: names and files with commas between, or all.
 */
final class SchemeChoice {
  static final String HELP =
      "A comma list of schemes (${COMPLETION-CANDIDATES}) and scheme files such as mine.yaml; or all";

  private final List<DesignRequest> requests;
  private final boolean all;

  SchemeChoice(String text, StudyOptions options) {
    List<String> names = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    all = names.contains(Schemes.ALL);
    List<String> words =
        names.stream()
            .flatMap(
                name ->
                    name.equals(Schemes.ALL)
                        ? Schemes.names(options.field.arithmetic()).stream()
                        : Stream.of(name))
            .toList();
    requests =
        SchemeFiles.resolveAll(words, Console::notice).stream().map(options::request).toList();
  }

  int size() {
    return requests.size();
  }

  /**
   * Searches each scheme in turn. Under {@code all}, a built-in one that refuses the flags is left
   * out.
   */
  List<Candidate> search(Function<DesignRequest, List<Candidate>> search) {
    List<Candidate> designs = new ArrayList<>();
    List<BadInputException> refusals = new ArrayList<>();
    try (ProgressMeter progress = new ProgressMeter("Searching", size())) {
      for (int done = 0; done < size(); progress.stepTo(++done)) {
        try {
          designs.addAll(search.apply(requests.get(done)));
        } catch (BadInputException e) {
          if (!all || !requests.get(done).definition().sizedByPlanner()) {
            throw e;
          }
          refusals.add(e);
        }
      }
    }
    if (designs.isEmpty()) {
      throw refusals.get(0);
    }
    refusals.forEach(refusal -> Console.notice("Left out: " + refusal.getMessage()));
    return designs.stream().distinct().toList();
  }
}
