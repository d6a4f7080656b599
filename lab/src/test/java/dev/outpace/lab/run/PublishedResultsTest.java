package dev.outpace.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.model.Draws;
import dev.outpace.coding.model.Setting;
import dev.outpace.lab.experiment.ExperimentFile;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.experiment.Trials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the model to what other groups have published. The example files name the sources. */
class PublishedResultsTest {
  private static final Path ROOT = Path.of(System.getProperty("outpace.root"));
  private static final double THEIR_UNIT_MS = 1000;

  private static List<Trial> trials(String example) throws IOException {
    return new Trials(ReadOptions.AUTO, ReadOptions.AUTO, notice -> {})
        .of(ExperimentFile.read(ROOT.resolve("examples").resolve(example)));
  }

  /** The mean time to the stop of each scheme, on the file's own requests and seed. */
  private static Map<String, Double> simulate(String example) throws IOException {
    Trial trial = trials(example).get(0);
    Draws draws = new Draws(trial.setting(), trial.seed(), (int) trial.load().requests());
    Map<String, Double> means = new LinkedHashMap<>();
    for (Arm arm : Arm.plan(trial, true, Map.of(), notice -> {})) {
      means.put(
          arm.variant().scheme(), draws.estimate(arm.model()).computeMillis() / THEIR_UNIT_MS);
    }
    return means;
  }

  @Test
  void mallicksFiveFiguresAreMetWithinThreeOfTheirStandardErrors() throws IOException {
    Map<String, Double> ours = simulate("mallick.yaml");

    assertThat(ours.get("uncoded")).isCloseTo(3.898, within(3 * 0.055));
    assertThat(ours.get("two-copies")).isCloseTo(3.159, within(3 * 0.027));
    assertThat(ours.get("fastest-8-of-10")).isCloseTo(2.670, within(3 * 0.024));
    assertThat(ours.get("fastest-5-of-10")).isCloseTo(2.631, within(3 * 0.012));
    assertThat(ours.get("rateless-ir")).isCloseTo(1.918, within(3 * 0.011));
  }

  /** The figures at those points are held to that table by {@code PaperSweepTest}. */
  @Test
  void thePapersFilesSweepThePointsOfItsFigures() throws IOException {
    List<String> points = new ArrayList<>();
    for (Trial trial :
        Stream.concat(trials("paper-size.yaml").stream(), trials("paper-straggling.yaml").stream())
            .toList()) {
      Setting setting = trial.setting();
      assertThat(trial.costsAre("paper")).isTrue();
      assertThat(setting.withDelays(Setting.PAPER.delays()))
          .isEqualTo(Setting.PAPER.withRows(setting.rows()).withCols(setting.rows()));
      trial
          .variants()
          .forEach(
              each ->
                  points.add(
                      each.decodeAt()
                          + ","
                          + setting.rows()
                          + ","
                          + setting.delays().spec().replaceAll("\\D", "")));
    }

    List<String> table =
        Files.readAllLines(ROOT.resolve("coding/src/test/resources/paper-figures.csv"));
    assertThat(points)
        .hasSameElementsAs(
            table.stream()
                .skip(1)
                .map(line -> line.replaceFirst("^(\\w+,\\d+,\\d+),.*", "$1"))
                .toList());
  }

  /** Theirs is exact. The sixth of nine delays deviates by 0.42, so ours has an error of 0.0042. */
  @Test
  void severinsonsFigureIsMetWithinThreeOfOurStandardErrors() throws IOException {
    assertThat(simulate("severinson.yaml").get("one-mds-code"))
        .isCloseTo(1.9956, within(3 * 0.0042));
  }
}
