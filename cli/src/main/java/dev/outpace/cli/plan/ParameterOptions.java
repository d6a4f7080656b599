package dev.outpace.cli.plan;

import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Objective;
import dev.outpace.coding.plan.Scheme;
import dev.outpace.coding.plan.SchemeParameter;
import dev.outpace.coding.plan.Schemes;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A flag for each parameter that some scheme declares, and one for the planner's objective. */
public class ParameterOptions {
  private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

  @Option(
      names = "--objective",
      paramLabel = "mean|p99",
      description = "The latency that the planner minimises (default: mean).")
  Objective objective = Objective.MEAN;

  /** Picocli calls this as it reads the mixin, before it copies the flags into the command. */
  @Spec
  void declareFlags(CommandSpec mixin) {
    for (SchemeParameter<?> parameter : Schemes.parameters()) {
      OptionSpec flag =
          OptionSpec.builder(parameter.flag())
              .type(String.class)
              .paramLabel(parameter.values().label())
              .description(parameter.help())
              .build();
      flags.put(parameter.key(), flag);
      mixin.addOption(flag);
    }
  }

  /** What the flags ask of this scheme. A value out of its range is refused. */
  public DesignRequest request(Scheme scheme) {
    DesignRequest request = DesignRequest.of(scheme).withObjective(objective);
    for (Map.Entry<String, OptionSpec> flag : flags.entrySet()) {
      String text = flag.getValue().getValue();
      request = text == null ? request : request.with(flag.getKey(), text);
    }
    return request;
  }
}
