package dev.outpace.lab.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.client.files.ReadOptions;
import dev.outpace.lab.experiment.ExperimentFile;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.experiment.Trials;
import dev.outpace.lab.report.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The folders under {@code stored/} were written by bench in their day. Never write them anew. */
class StoredResultsTest {
  @TempDir Path copy;

  private static Path stored(int format) {
    return Path.of(
        System.getProperty("outpace.root"), "lab/src/test/resources/stored/format-" + format);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyFigureComesOutAsItDid(int format) throws Exception {
    for (String name : List.of("run.json", "requests.csv")) {
      Files.copy(stored(format).resolve(name), copy.resolve(name));
    }
    JsonNode then = ResultFolder.JSON.readTree(stored(format).resolve("summary.json").toFile());

    Report.build(new ResultFolder(copy));

    JsonNode now = ResultFolder.JSON.readTree(copy.resolve("summary.json").toFile());
    for (String part : List.of("totals", "results", "run")) {
      assertStillHolds(then.get(part), now.get(part), part);
    }
    assertThat(then.get("results")).isNotEmpty();
    assertThat(copy.resolve("report.html")).isNotEmptyFile();
    assertThat(now.get("warnings").toString().contains("of format 1")).isEqualTo(format == 1);
  }

  @Test
  void aCodeThatWasNotRecordedIsNotGuessedAndADoubtfulOneIsPointedOut() throws Exception {
    Files.copy(stored(2).resolve("requests.csv"), copy.resolve("requests.csv"));
    String run = Files.readString(stored(2).resolve("run.json"));
    ResultFolder folder = new ResultFolder(copy);
    for (String field : List.of("gf2", "int")) {
      Files.writeString(
          copy.resolve("run.json"), run.replace("mds-ir", "rateless-ir").replace("gf2", field));

      Summary summary = Summary.of(folder.readRun(), folder.readRows());

      assertThat(summary.results()).isNotEmpty().allMatch(result -> result.code() == null);
      assertThat(summary.warnings().toString().contains("repeat-accumulate"))
          .isEqualTo(field.equals("int"));
    }
  }

  /** Later releases may add fields. */
  private static void assertStillHolds(JsonNode then, JsonNode now, String place) {
    if (then.isObject()) {
      then.properties()
          .forEach(
              field ->
                  assertStillHolds(
                      field.getValue(), now.path(field.getKey()), place + "/" + field.getKey()));
    } else if (then.isArray()) {
      assertThat(now.size()).as(place).isEqualTo(then.size());
      for (int i = 0; i < then.size(); i++) {
        assertStillHolds(then.get(i), now.get(i), place + "/" + i);
      }
    } else if (then.isDouble()) {
      assertThat(now.asDouble(Double.NaN)).as(place).isCloseTo(then.asDouble(), within(1e-9));
    } else {
      assertThat(now).as(place).isEqualTo(then);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void itsExperimentFileStillGivesTheSameSettings(int format) throws Exception {
    List<Trial> trials =
        new Trials(ReadOptions.AUTO, ReadOptions.AUTO, notice -> {})
            .of(ExperimentFile.read(stored(format).resolve("experiment.yaml")));

    List<RunRecord.Point> points = new ResultFolder(stored(format)).readRun().points();
    assertThat(trials).hasSameSizeAs(points);
    for (int i = 0; i < points.size(); i++) {
      assertThat(trials.get(i).settings()).containsAllEntriesOf(points.get(i).settings());
    }
  }
}
