package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.Progress;
import dev.outpace.client.scheme.SchemeFiles;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.plan.Study.Finding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The value of {@code --scheme} for simulate and plan: names with commas between, or all. */
final class SchemeList {
  static final String ALL = "all";
  static final String HELP =
      "A comma list of rateless-ir, mds-ir, mds-r, bd-ir, replication, hedged, uncoded and auto; or all";

  private final List<DesignRequest> requests;
  private final boolean all;

  SchemeList(String text, ParameterOptions design) {
    List<String> names = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    all = names.contains(ALL);
    List<String> words =
        names.stream()
            .flatMap(name -> name.equals(ALL) ? Schemes.names().stream() : Stream.of(name))
            .toList();
    requests =
        SchemeFiles.resolveAll(words, Console::notice).stream().map(design::request).toList();
  }

  int size() {
    return requests.size();
  }

  /** Searches each scheme in turn. Under {@code all}, one that refuses the flags is left out. */
  List<Finding> search(Function<DesignRequest, List<Finding>> search) {
    List<Finding> findings = new ArrayList<>();
    List<BadInputException> refusals = new ArrayList<>();
    try (Progress progress = new Progress("Searching", size())) {
      for (int done = 0; done < size(); progress.stepTo(++done)) {
        try {
          findings.addAll(search.apply(requests.get(done)));
        } catch (BadInputException e) {
          if (!all) {
            throw e;
          }
          refusals.add(e);
        }
      }
    }
    if (findings.isEmpty()) {
      throw refusals.get(0);
    }
    refusals.forEach(refusal -> Console.notice("Left out: " + refusal.getMessage()));
    return findings;
  }
}
