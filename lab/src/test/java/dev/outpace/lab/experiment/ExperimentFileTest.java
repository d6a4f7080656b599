package dev.outpace.lab.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Link;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.lab.results.Variant;
import dev.outpace.v1.Fault;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExperimentFileTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("outpace.root"), "examples");

  @TempDir Path folder;

  private Experiment read(String yaml) throws IOException {
    return ExperimentFile.read(Files.writeString(folder.resolve("test.yaml"), yaml));
  }

  private static List<Trial> trials(Experiment experiment) throws IOException {
    return new Trials(ReadOptions.AUTO, ReadOptions.AUTO, notice -> {})
        .of(experiment.defaultingTo(Map.of(Parameter.SEED, "7")));
  }

  @Test
  void aMappingSweepsEveryCombination() throws IOException {
    List<Trial> trials = trials(read("cols: 9\nsweep:\n  rows: [10, 20]\n  edges: [2, 3]\n"));

    assertThat(trials)
        .extracting(t -> List.of(t.setting().rows(), t.setting().edges(), t.setting().cols()))
        .containsExactly(
            List.of(10, 2, 9), List.of(10, 3, 9), List.of(20, 2, 9), List.of(20, 3, 9));
  }

  @Test
  void aFlagWinsOverTheFileAndEndsItsSweep() throws IOException {
    Experiment experiment =
        read("requests: 5\nsweep:\n  rows: [10, 20]\n  edges: [2, 3]\n")
            .overriddenBy(Map.of(Parameter.ROWS, "30", Parameter.REQUESTS, "6"));

    assertThat(experiment.swept()).containsExactly(Parameter.EDGES);
    assertThat(trials(experiment))
        .hasSize(2)
        .allMatch(trial -> trial.setting().rows() == 30 && trial.load().requests() == 6);
  }

  @Test
  void manyNodesWarmUpForLongerUnlessToldOtherwise() throws IOException {
    String sweep = "sweep:\n  edges: [5, 9, 32, 100]\n";

    assertThat(trials(read(sweep)))
        .extracting(trial -> trial.warmUp().toSeconds())
        .containsExactly(18L, 18L, 64L, 120L);
    assertThat(trials(read("warm-up: 3s\n" + sweep)))
        .extracting(trial -> trial.warmUp().toSeconds())
        .containsOnly(3L);
  }

  @Test
  void valuesAreTakenAsTyped() throws IOException {
    Trial trial =
        trials(read("pace: off\nSeed: 010\nstorage: 2/3\nscheme: uncoded\ndecode_at: [edge, user]"))
            .get(0);

    assertThat(trial.paced()).isFalse();
    assertThat(trial.seed()).isEqualTo(10);
    assertThat(trial.setting().storage()).isEqualTo(2.0 / 3);
    assertThat(trial.variants())
        .containsExactly(
            new Variant("uncoded", "edge", "paper", "quotas"),
            new Variant("uncoded", "user", "paper", "quotas"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsFilesWithAByteOrderMark(String encoding) throws IOException {
    byte[] bytes = "\uFEFFtitle: Größe\r\nrows: 5\r\n".getBytes(Charset.forName(encoding));

    assertThat(ExperimentFile.read(Files.write(folder.resolve("a.yaml"), bytes)).title())
        .isEqualTo("Größe");
  }

  @Test
  void filesAreFoundBesideTheExperiment() throws IOException {
    Files.writeString(folder.resolve("w.csv"), "1,2,3\n4,5,6\n");
    Files.writeString(folder.resolve("t.csv"), "10,20\n30,40\n");

    Trial trial = trials(read("matrix: w.csv\nedges: 2\ndelay: trace:t.csv:0.5\n")).get(0);

    assertThat(trial.field()).isEqualTo(Field.INT);
    assertThat(trial.settings()).containsEntry("rows", "2").containsEntry("cols", "3");
    assertThat(trial.setting().delayNanos(0, 1)).containsExactly(15_000_000, 20_000_000);
  }

  @Test
  void aListOfLimitsOrLinksIsOneForEachNodeUnlessItIsSwept() throws IOException {
    List<Trial> trials =
        trials(read("edges: 2\nlink: [20mbit:5ms, none]\nsweep:\n  storage: [0.6, 1, [1, 1/4]]\n"));

    assertThat(trials)
        .extracting(trial -> trial.setting().usableStorage(1))
        .containsExactly(0.6, 1.0, 0.25);
    assertThat(trials.get(0).setting().link(0)).isEqualTo(new Link(20e6, 5_000_000));
    assertThat(trials.get(0).setting().link(1)).isEqualTo(Link.IDEAL);
  }

  @Test
  void aSchemeFileIsFoundBesideTheExperimentAndKeepsItsOwnName() throws IOException {
    Path odd = Files.createDirectory(folder.resolve("a,b"));
    Files.writeString(odd.resolve("g.csv"), "1,0\n0,1\n1,1\n");
    Files.writeString(odd.resolve("Mine.yaml"), "name: parity\ngenerator: g.csv\n");
    Path file = Files.writeString(odd.resolve("e.yaml"), "scheme: Mine.yaml,BD-IR\nedges: 3\n");

    assertThat(trials(ExperimentFile.read(file)).get(0).variants())
        .extracting(Variant::scheme)
        .containsExactly("parity", "bd-ir");
  }

  @Test
  void namedSweepsGoRoundOneBaseAndShareIt() throws IOException {
    Experiment experiment =
        read(
            """
            rows: 10
            cols: {rows}
            sweeps:
              nodes: {edges: [3, 5]}
              size: [{rows: 10}, {rows: 20}]
            """);

    assertThat(trials(experiment))
        .extracting(t -> List.of(t.setting().edges(), t.setting().rows(), t.setting().cols()))
        .containsExactly(List.of(3, 10, 10), List.of(5, 10, 10), List.of(5, 20, 20));
    assertThat(experiment.pointNumbers()).containsExactly(List.of(1, 2), List.of(2, 3));
    assertThat(experiment.swept()).containsExactly(Parameter.ROWS, Parameter.EDGES);
  }

  @Test
  void aFamilyOfSchemeFilesHasOneNameThatNoOtherHas() throws IOException {
    Files.writeString(folder.resolve("g.csv"), "1,0\n0,1\n1,1\n");
    for (String family : List.of("lt", "rs", "named")) {
      Path codes = Files.createDirectory(folder.resolve(family));
      for (String file : List.of("e2.yaml", "e3.yaml")) {
        Files.writeString(
            codes.resolve(file),
            "generator: ../g.csv\n" + (family.equals("named") ? "name: mine" : ""));
      }
    }
    String sweep = "\nsweep: {edges: [2, 3]}";

    assertThat(trials(read("scheme: [lt/e{edges}.yaml, named/e{Edges}.yaml, bd-ir]" + sweep)))
        .extracting(trial -> List.copyOf(trial.designs().keySet()))
        .containsOnly(List.of("e{edges}", "mine", "bd-ir"));
    List<Trial> twins = trials(read("scheme: [lt/e{edges}.yaml, rs/e{edges}.yaml]" + sweep));
    assertThat(twins.get(1).designs()).containsOnlyKeys("lt/e{edges}", "rs/e{edges}");
    assertThat(twins.get(1).designs().get("rs/e{edges}").definition().source())
        .endsWith("rs/e3.yaml");
  }

  @Test
  void eachSeedRepeatsEveryPoint() throws IOException {
    assertThat(trials(read("seeds: 3\nsweep: {rows: [10, 20]}\n")))
        .extracting(trial -> trial.point() + "/" + trial.seed())
        .containsExactly("1/7", "2/7", "1/8", "2/8", "1/9", "2/9");
  }

  @Test
  void usersAndSchemesShareNothingUnlessAsked() throws IOException {
    Trial apart = trials(read("rate: 5")).get(0);
    Trial together =
        trials(read("{rate: 5, gateway: yes, user-processes: 2, interleave: yes}")).get(0);

    assertThat(apart.queries()).isEqualTo(10);
    assertThat(apart.load().interleaved()).isFalse();
    assertThat(together.queries()).isEqualTo(2);
    assertThat(together.load().interleaved()).isTrue();
  }

  @Test
  void designsAreChosenForTheRateOnlyOnRequest() throws IOException {
    assertThat(trials(read("rate: 5")).get(0).load().plannedRate()).isZero();
    assertThat(trials(read("{rate: 5, plan-for: rate}")).get(0).load().plannedRate()).isEqualTo(5);
  }

  @Test
  void timedFaultsSetTheLengthAndSeparateTheSchemes() throws IOException {
    Trial trial =
        trials(
                read(
                    """
                    faults:
                      - {at: 9s, fault: heal}
                      - {at: 2s, fault: drop, node: edge-2, probability: 0.5, direction: inbound, for: 1s}
                    """))
            .get(0);

    assertThat(trial.load().length()).hasSeconds(14);
    assertThat(trial.load().interleaved()).isFalse();
    FaultSpec drop = trial.faults().get(0).spec();
    assertThat(drop.probability()).isEqualTo(0.5);
    assertThat(drop.direction()).isEqualTo(Fault.Direction.INBOUND);
    assertThat(trial.faults().get(1).spec().node()).isEqualTo(FaultSpec.ALL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          reqests: 5                                  | did you mean 'requests'?
          warmup: 1s                                  | did you mean 'warm-up'?
          sweep: {delays: [none]}                     | sweep: 'delays' is not a known key; did you mean 'delay'?
          rows: [1, 2]                                | list them under 'sweep'
          rows:                                       | 'rows' has no value
          rows: 1.5                                   | rows: '1.5' will not do
          {rows: 1, rows: 2}                          | Duplicate
          {rows: &n 5, cols: *n}                      | write the value out
          sweep: {rows: []}                           | is empty
          timeout: 5                                  | timeout: '5' is not a duration
          scheme: [lt]                                | 'lt' is not a scheme
          storage: [0.4, 0.8]                         | list them under 'sweep'
          link: fast                                  | link: 'fast' is not a link
          decoder: guess                              | berlekamp-massey
          gateway: maybe                              | use yes or no
          user-processes: 11                          | at most one a user
          {rate: 5, in-flight: 2}                     | only one of them
          format-version: 2                           | newer Outpace
          faults: [{at: 1s, fault: kill}]             | fault 1: 'node' is missing
          faults: [{at: 1s, fault: kill, node: all, delay: 1s}] | does not apply to kill
          random-faults: {every: 1s}                  | add 'duration
          [rows                                       | not valid YAML near line 1
          {sweep: {rows: [1]}, sweeps: {a: {}}}       | both 'sweep' and 'sweeps'
          sweeps: [{rows: 5}]                         | gives each sweep a name
          sweeps: {size: {row: [5]}}                  | sweep size: 'row' is not a known key
          sweep: {tensor: [a, b]}                     | cannot be swept
          cols: {rows}                                | cols: {rows} has no value to take
          {rows: {cols}, cols: {rows}}                | has no value to take
          scheme: [e{nodes}.yaml]                     | around a parameter's name
          sha256: abc                                 | names files
          {pace: off, costs: paper}                   | leave out costs: paper
          just words                                  | 'key: value'
          """)
  void mistakesGetOneLineWithARemedy(String yaml, String complaint) {
    assertThatThrownBy(() -> trials(read(yaml)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(complaint)
        .hasMessageNotContaining("\n");
  }

  @Test
  void everyExampleIsValid() throws IOException {
    try (Stream<Path> files = Files.list(EXAMPLES)) {
      List<Path> examples = files.filter(file -> file.toString().endsWith(".yaml")).toList();
      assertThat(examples).hasSizeGreaterThanOrEqualTo(6);
      for (Path example : examples) {
        assertThat(trials(ExperimentFile.read(example))).as("%s", example).isNotEmpty();
      }
    }
  }

  @Test
  void theSoakIsSeededAndKeepsItsLimits() throws IOException {
    Experiment soak = ExperimentFile.read(EXAMPLES.resolve("soak.yaml"));
    List<FaultPlan.Timed> faults = trials(soak).get(0).faults();

    assertThat(trials(soak).get(0).faults()).isEqualTo(faults);
    assertThat(trials(soak.overriddenBy(Map.of(Parameter.SEED, "8"))).get(0).faults())
        .isNotEqualTo(faults);
    assertThat(faults.stream().map(fault -> fault.spec().kind()).distinct()).hasSize(8);
    assertThat(faults.stream().map(fault -> fault.spec().node()).distinct()).hasSize(8);
    for (FaultPlan.Timed fault : faults) {
      List<String> hit =
          faults.stream()
              .filter(f -> f.at().compareTo(fault.at()) <= 0 && f.end().compareTo(fault.at()) > 0)
              .map(f -> f.spec().node())
              .toList();
      assertThat(hit)
          .doesNotHaveDuplicates()
          .hasSizeBetween(1, hit.stream().anyMatch(node -> node.startsWith("coordinator")) ? 1 : 2);
      assertThat(fault.end()).isLessThan(Duration.ofMinutes(10));
    }
  }
}
