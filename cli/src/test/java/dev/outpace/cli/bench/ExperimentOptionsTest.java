package dev.outpace.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.cli.Main;
import dev.outpace.lab.experiment.Parameter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class ExperimentOptionsTest {
  private final CommandLine main = Main.commandLine();
  private final CommandSpec bench = main.getSubcommands().get("bench").getCommandSpec();

  /** A flag without a parameter of its name would be accepted and ignored. */
  @Test
  void flagsAndKeysAreTheSame() {
    List<String> keys =
        Parameter.all().stream()
            .filter(each -> !each.equals(Parameter.COSTS))
            .map(each -> "--" + each.key())
            .toList();

    assertThat(bench.optionsMap().keySet()).containsAll(keys);
    assertThat(bench.mixins().get("parameters").options())
        .extracting(OptionSpec::longestName)
        .isSubsetOf(keys);
  }

  @Test
  void onlyWhatWasGivenIsPassedOn() {
    main.parseArgs(
        "bench", "--gateway", "--outer-rate", "1/3", "--threads=2", "--scheme", "mds-r,hedged");

    assertThat(ExperimentOptions.given(bench))
        .isEqualTo(
            Map.of(
                Parameter.GATEWAY,
                "true",
                Parameter.withKey("outer-rate"),
                "1/3",
                Parameter.THREADS,
                "2",
                Parameter.SCHEME,
                "mds-r,hedged"));
  }
}
