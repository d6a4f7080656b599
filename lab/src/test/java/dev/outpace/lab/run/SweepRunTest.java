package dev.outpace.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Draws;
import dev.outpace.lab.experiment.ExperimentFile;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.experiment.Trials;
import dev.outpace.lab.results.Result;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Summary;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole experiments in the latency model, from their files to their folders. */
class SweepRunTest implements Observer {
  private static final String SMALL = "scheme: uncoded\nrows: 100\nrequests: 20\n";

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();
  private long stopAfterPoint = -1;

  @Override
  public void notice(String sentence) {
    notices.add(sentence);
  }

  @Override
  public void begin(String stage, long steps) {}

  @Override
  public void reached(long step) {
    if (step == stopAfterPoint) {
      throw new Interruption.Requested();
    }
  }

  @Override
  public void end() {}

  private Path write(String name, String text) throws IOException {
    MoreFiles.createParentDirectories(folder.resolve(name));
    return Files.writeString(folder.resolve(name), text);
  }

  private Trials reader() {
    return new Trials(ReadOptions.AUTO, ReadOptions.AUTO, notices::add);
  }

  private ResultFolder simulate(Path file, String out, boolean resume) throws IOException {
    ResultFolder results = ResultFolder.create(folder.resolve(out), true);
    try (Interruption interruption = new Interruption()) {
      new SweepRun(
              new Simulation(), ExperimentFile.read(file), reader(), resume ? results : null, this)
          .run(results, Map.of(), interruption);
    }
    return results;
  }

  private Summary summary(String yaml) throws IOException {
    ResultFolder results = simulate(write("e.yaml", yaml), "out", false);
    Summary summary = Summary.of(results.readRun(), results.readRows());
    results.write(summary);
    return summary;
  }

  /** Two nodes with 50 rows each, a row taking 1 ms, and a downlink of 0.1 ms. */
  @Test
  void aRequestIsWorkedOutAsByHand() throws IOException {
    write("t.csv", "n1,n2\n10,30\n");
    Summary summary =
        summary(
            SMALL
                + "delay: trace:t.csv\nedges: 2\nusers: 1\ncols: 313\nedge-cores: 1\nclock-ghz: 0.000625\ndownlink-mbps: 1");

    Row second = new ResultFolder(folder.resolve("out")).readRows().get(1);
    assertThat(second.wallMs()).isEqualTo(80.1);
    assertThat(second.sentMs()).isEqualTo(80.1);
    assertThat(second.work().nodes())
        .containsExactly(new Row.Node(50, 0, 60, 0), new Row.Node(50, 0, 80, 0));
    assertThat(second.work().usedProducts()).isEqualTo(100);
    assertThat(summary.run().simulated()).isTrue();
    assertThat(summary.warnings()).isEmpty();
  }

  @Test
  void severalSweepsGiveOneTableWithAColumnForEachParameter() throws IOException {
    Summary summary =
        summary(
            SMALL
                + """
            warm-up: 1s
            faults: [{at: 1s, fault: kill, node: edge-1}]
            sweeps:
              =nodes: {edges: [2, 5], user-processes: [1, 2]}
              straggling: {delay: [exp:30ms, none], users: 10}
            """);

    assertThat(summary.run().sweeps())
        .containsExactly(
            new RunRecord.Sweep("=nodes", List.of("edges"), List.of(1, 2)),
            new RunRecord.Sweep("straggling", List.of("delay"), List.of(2, 3)));
    assertThat(notices)
        .contains("Ignored, since they apply only to a cluster: user-processes, warm-up, faults.");
    List<String> table = Files.readAllLines(folder.resolve("out/summary.csv"));
    assertThat(table).hasSize(4);
    assertThat(table.get(0))
        .startsWith("edges,users,delay,scheme,decode_at,mean_ms,ci95_ms,bound_ms,");
    assertThat(table.get(2))
        .startsWith("5,10,exp:30ms,uncoded,edge,")
        .endsWith(",'=nodes;straggling,1,3");
    assertThat(Double.parseDouble(table.get(2).split(",", -1)[5]))
        .isCloseTo(summary.results().get(1).meanMs(), within(1e-4));
    assertThat(ExperimentFile.read(folder.resolve("out/experiment.yaml")).keys())
        .contains("seed", "faults", "user-processes");
  }

  /** A policy that learns from earlier requests shows whether the spells are the same. */
  @ParameterizedTest
  @ValueSource(ints = {0, 10})
  void oneSeedGivesASinglePointAndAnExperimentTheSameRequests(int rate) throws IOException {
    String load = rate == 0 ? "" : "arrivals: poisson\nrate: " + rate;
    Result result =
        summary("scheme: hedged\ndelay: bursty:5ms:100ms:0.2:20\nrequests: 200\nseed: 5\n" + load)
            .results()
            .get(0);

    Trial trial = reader().of(ExperimentFile.read(folder.resolve("e.yaml"))).get(0);
    Arm live = Arm.plan(trial, false, Map.of(), notice -> {}).get(0);
    Draws draws = new Draws(trial.setting().withRate(rate), 5, 200);
    assertThat(draws.estimate(live.model()).total().mean())
        .isCloseTo(result.meanMs(), within(1e-3));
    assertThat(result.queueMs() > 0).isEqualTo(rate > 0);
  }

  @Test
  void aClosedLoopKeepsItsRequestsInFlightAndNearsTheCapacity() throws IOException {
    Result result =
        summary("scheme: uncoded\nin-flight: 16\nduration: 10s\nseed: 1").results().get(0);

    assertThat(result.vectorsPerSecond())
        .isCloseTo(result.capacityVectorsPerSecond(), withinPercentage(15));
    // Little's law, for requests of ten vectors.
    assertThat(result.vectorsPerSecond() / 10 * result.meanMs() / 1e3)
        .isCloseTo(16, withinPercentage(5));
  }

  @Test
  void aMovedFolderRunsAgainWithoutItsOriginalInputs() throws IOException {
    Path generator = write("mine/far/g.csv", "1,0\n0,1\n1,1\n");
    write("mine/a,b/e2.yaml", "generator: ../far/g.csv");
    write("mine/a,b/e3.yaml", "generator: {file: '" + generator + "'}");
    write("mine/w/data.csv", "1,2,3\n4,5,7\n");
    write("mine/t/data.csv", "a,b,c\n10,20,5\n30,40,7\n");
    Path file =
        write(
            "mine/a,b/run.yaml",
            """
            title: "Größe: {x} # 1"
            scheme: [e{edges}.yaml, uncoded]
            matrix: ../w/data.csv
            requests: 5
            sweeps:
              nodes: {edges: [2, 3], seeds: 2}
              trace: [{edges: 3, delay: "trace:../t/data.csv:2"}, {edges: 2, storage: [1, 1]}]
            """);
    ResultFolder first = simulate(file, "first", false);
    List<Row> rows = first.readRows();
    RunRecord run = first.readRun();
    Files.move(first.path(), folder.resolve("moved"));
    MoreFiles.deleteRecursively(folder.resolve("mine"), RecursiveDeleteOption.ALLOW_INSECURE);

    for (String out : List.of("again", "moved", "moved")) {
      ResultFolder again = simulate(folder.resolve("moved/experiment.yaml"), out, false);
      assertThat(again.readRows()).hasSize(60).isEqualTo(rows);
      assertThat(again.readRun().title()).isEqualTo("Größe: {x} # 1");
      assertThat(again.readRun().sweeps()).isEqualTo(run.sweeps());
      assertThat(again.readRun().fingerprints()).isEqualTo(run.fingerprints());
      assertThat(again.readRun().inputs()).hasSize(5).hasSameElementsAs(run.inputs());
    }
  }

  @Test
  void onlyItsOwnFilesAreReplacedInAFolder() throws IOException {
    Path theirs = write("out/inputs/t.csv", "not a trace");
    Path file = write("out/experiment.yaml", SMALL + "edges: 1\ndelay: trace:../t.csv");
    for (String trace : List.of("n1\n5\n", "n1\n6\n")) {
      write("t.csv", trace);
      assertThat(simulate(file, "out", false).readRun().inputs()).containsExactly("inputs/2/t.csv");
      assertThat(folder.resolve("out/inputs/2/t.csv")).hasContent(trace);
    }

    assertThat(theirs).hasContent("not a trace");
    assertThat(file).content().startsWith(SMALL);
    assertThat(folder.resolve("out/experiment-as-run.yaml"))
        .content()
        .contains("trace:inputs/2/t.csv");
  }

  @Test
  @Tag("slow")
  void aLargeWIsNamedWithItsHash() throws IOException {
    Path w = folder.resolve("w.npy");
    String header = "{'descr': '|u1', 'fortran_order': False, 'shape': (1024, 103000), }\n";
    try (RandomAccessFile out = new RandomAccessFile(w.toFile(), "rw")) {
      out.writeBytes("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header);
      out.setLength(out.length() + 1024 * 103_000);
      ResultFolder first =
          simulate(
              write("e.yaml", "scheme: uncoded\nfield: int\nrequests: 2\nmatrix: w.npy"),
              "out",
              false);
      Path copy = first.path().resolve("experiment.yaml");
      assertThat(first.readRun().inputs()).isEmpty();
      assertThat(simulate(copy, "again", false).readRows()).isEqualTo(first.readRows());

      out.write(1);

      assertThatThrownBy(() -> simulate(copy, "third", false))
          .hasMessageContainingAll("w.npy has changed", "sha256");
    }
  }

  @Test
  void anInterruptedSweepResumesUnderItsSeedAndMayGrow() throws IOException {
    Path file = write("e.yaml", SMALL + "sweep: {edges: [2, 3, 4]}");
    stopAfterPoint = 2;
    ResultFolder results = simulate(file, "out", false);
    RunRecord cut = results.readRun();
    assertThat(cut.ending()).contains("interrupted");
    // As a kill leaves it: the second point has some of its rows, and has not ended.
    Path table = results.path().resolve("requests.csv");
    Files.writeString(
        table,
        Files.readString(table)
            .substring(0, (int) Files.size(table) - 500)
            .replaceFirst("\nuncoded,edge,1,ok,[\\d.]+", "\nuncoded,edge,1,ok,777"));
    Path record = results.path().resolve("run.json");
    Files.writeString(
        record,
        Files.readString(record)
            .replaceFirst("(?s)(.*)\"models\" : \\{.*?}", "$1\"models\" : null"));
    stopAfterPoint = -1;

    simulate(write("e.yaml", SMALL + "sweep: {edges: [6, 2, 3, 4]}"), "out", true);

    assertThat(notices).contains("Resuming: 1 of 4 points are done.");
    assertThat(results.readRun().ending()).isEqualTo(RunRecord.COMPLETE);
    List<Row> whole =
        simulate(write("w.yaml", Files.readString(file) + "\nseed: " + cut.seed()), "whole", false)
            .readRows();
    assertThat(results.readRows())
        .hasSize(80)
        .filteredOn(row -> !whole.contains(row))
        .singleElement()
        .matches(row -> row.wallMs() == 777 && row.point() == 2, "the row that was kept");
    List<Row> before = results.readRows();
    assertThat(simulate(file, "out", true).readRows()).isEqualTo(before);
  }

  @Test
  void anotherExperimentIsNotResumedAndNothingIsLost() throws IOException {
    String traced = SMALL + "edges: 1\ndelay: trace:t.csv\n";
    write("t.csv", "n1\n5\n");
    ResultFolder results = simulate(write("e.yaml", traced), "out", false);
    List<Row> rows = results.readRows();

    assertThatThrownBy(() -> simulate(write("e.yaml", traced + "users: 3"), "out", true))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("users is 3 and not 10");
    write("t.csv", "n1\n6\n");
    assertThatThrownBy(() -> simulate(write("e.yaml", traced), "out", true))
        .hasMessageContaining("the files or the faults have changed");
    assertThat(results.readRows()).isEqualTo(rows);
    assertThat(folder.resolve("out/inputs/t.csv")).hasContent("n1\n5\n");
  }

  @Test
  void moreRequestsThanFitAreRefusedBeforeAnyRuns() {
    assertThatThrownBy(() -> summary("scheme: uncoded\nrequests: 2000000000"))
        .hasMessageContaining("ask for fewer requests");
    assertThat(folder.resolve("out")).isEmptyDirectory();
  }
}
