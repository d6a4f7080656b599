package dev.outpace.coding.plan;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Schedule;
import java.util.List;
import java.util.stream.Stream;

/**
 * A design under consideration.
 *
 * @param notices what a user should be told if this one is taken
 */
public record Candidate(String scheme, Schedule schedule, CodeSpec code, List<String> notices) {
  Candidate noting(List<String> more) {
    return new Candidate(
        scheme, schedule, code, Stream.concat(notices.stream(), more.stream()).toList());
  }

  Candidate withCode(CodeSpec other) {
    return new Candidate(scheme, schedule, other, notices);
  }

  LatencyModel model(Setting setting, CostBasis basis) {
    return LatencyModel.of(setting, schedule, code, basis);
  }

  Design design() {
    return new Design(
        scheme,
        schedule.rows(),
        schedule.edges(),
        code,
        schedule.layout(),
        schedule.stop(),
        schedule.hedge());
  }
}
