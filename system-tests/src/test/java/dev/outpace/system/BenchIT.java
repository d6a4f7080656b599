package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.outpace.coding.model.Delays;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Experiments on a running cluster. {@link DemoIT} has them start their own. */
class BenchIT {
  @TempDir static Path state;
  private static Outpace.Running cluster;
  @TempDir Path folder;

  @BeforeAll
  static void up() {
    cluster = Outpace.cluster(state, "--edges", 3, "--users", 4);
  }

  @AfterAll
  static void down() {
    cluster.close();
  }

  private Path experiment(String yaml) throws IOException {
    return Files.writeString(folder.resolve("test.yaml"), yaml);
  }

  private Path out() {
    return folder.resolve("out");
  }

  private List<CSVRecord> rows() throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser parser =
        CSVParser.parse(Files.readString(out().resolve("requests.csv")), format)) {
      return parser.getRecords();
    }
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }

  @Test
  @Tag("slow")
  void everyVariantMeetsTheSeededDelaysAndNoneBeatsItsBound() throws IOException {
    Path file =
        experiment(
            """
            scheme: [rateless-ir, uncoded]
            decode-at: [edge, user]
            stop: [paper, decodable]
            rows: 1500
            cols: 300
            delay: exp:2ms
            time-scale: 2
            user-processes: 2
            warm-up: 500ms
            sweep:
              field: [int, real]
            """);

    JsonNode summary =
        cluster.run("bench", file, "--requests", 6, "--seed", 5, "--out", out(), "--json").json();

    assertThat(rows())
        .hasSize(2 * 8 * 6)
        .allSatisfy(
            row -> {
              long[] drawn =
                  Delays.parse("exp:2ms").nanos(5, Long.parseLong(row.get("request")) - 1, 3);
              assertThat(
                      IntStream.rangeClosed(1, 3)
                          .mapToDouble(n -> number(row, "delay_ms_" + n))
                          .toArray())
                  .usingComparatorWithPrecision(1e-4)
                  .containsExactly(
                      Arrays.stream(drawn).mapToDouble(nanos -> 2e-6 * nanos).toArray());
              assertThat(row.get("status")).isEqualTo("ok");
              assertThat(number(row, "wall_ms")).isGreaterThan(number(row, "bound_ms"));
              assertThat(number(row, "products")).isGreaterThanOrEqualTo(1500);
            });
    assertThat(summary.get("results")).hasSize(16);
    assertThat(summary.at("/run/points/0/warm_up/requests").asInt()).isPositive();
    assertThat(cluster.run("model", "list").ok().out()).doesNotContain("bench-");

    Files.delete(out().resolve("report.html"));
    assertThat(Outpace.run("report", out(), "--json").json()).isEqualTo(summary);
    assertThat(out().resolve("report.html")).content().contains("rateless-ir at user, decodable");

    Outpace.Result again = cluster.run("bench", file, "--out", out());
    assertThat(again.exitCode()).isEqualTo(2);
    assertThat(again.err()).contains("already holds results");
    assertThat(rows()).hasSize(2 * 8 * 6);
  }

  @Test
  @Tag("slow")
  void aMovedFolderRunsAgainAndResumesAndItsSimulationIsItsModel() throws IOException {
    Path mine = Files.createDirectory(folder.resolve("mine"));
    Files.writeString(mine.resolve("g.csv"), "1,0\n0,1\n1,1\n");
    Files.writeString(mine.resolve("e3.yaml"), "generator: g.csv");
    Files.writeString(mine.resolve("w.txt"), "9!1!2\n8!3!4\n7!5!6\n6!7!8\n");
    Files.writeString(mine.resolve("t.csv"), "c!skipped!a!b\n1!0!9!4\n7!0!2!3\n");
    String yaml =
        """
        scheme: [e{edges}.yaml, hedged]
        matrix: w.txt
        requests: 4
        warm-up: 0s
        sweep: {delay: [trace:t.csv, bursty:1ms:9ms:0.5:2]}
        """;
    Path file = Files.writeString(mine.resolve("run.yaml"), yaml);

    cluster.run("bench", file, "--delimiter", "!", "--trace-columns", "a,b,c", "--out", out()).ok();
    List<String> live = delaysAnd("model_ms");
    MoreFiles.deleteRecursively(mine, RecursiveDeleteOption.ALLOW_INSECURE);
    Path kept = Files.move(out(), folder.resolve("moved")).resolve("experiment.yaml");
    assertThat(live).hasSize(16).anyMatch(row -> row.startsWith("9.0000 4.0000 1.0000 "));

    cluster.run("bench", kept, "--out", out()).ok();
    assertThat(delaysAnd("model_ms")).isEqualTo(live);

    List<String> clocks = delaysAnd("wall_ms");
    assertThat(cluster.run("bench", kept, "--out", out(), "--resume", "--seeds", 2).ok().err())
        .contains("2 of 4 points are done");
    assertThat(delaysAnd("wall_ms")).hasSize(32).startsWith(clocks.toArray(String[]::new));

    assertThat(
            Outpace.run("simulate", kept, "--out", out(), "--overwrite", "--dir", state).ok().err())
        .contains("only to a cluster", "warm-up");
    assertThat(delaysAnd("wall_ms")).isEqualTo(live);
  }

  private List<String> delaysAnd(String column) throws IOException {
    return rows().stream()
        .map(
            row ->
                String.join(
                    " ",
                    Stream.of("delay_ms_1", "delay_ms_2", "delay_ms_3", "scheme", column)
                        .map(row::get)
                        .toList()))
        .toList();
  }

  private static double queriesAnswered() throws IOException {
    URI metrics = URI.create(cluster.status().at("/coordinator/metrics_url").asText());
    try (InputStream in = metrics.toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith("outpace_requests_total{") && line.contains("\"ok\""))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .sum();
    }
  }

  @Test
  void eachOfTenUsersSendsAQueryUnlessAGatewayMergesThem() throws IOException {
    Path file =
        experiment(
            """
            scheme: uncoded
            rows: 90
            cols: 64
            users: 10
            delay: none
            requests: 5
            warm-up: 0s
            sweep: [{}, {gateway: yes}]
            """);
    double before = queriesAnswered();

    String table = cluster.run("bench", file, "--out", out()).ok().out();

    // Each point ends with one more request, which checks that the model is still there.
    assertThat(queriesAnswered() - before).isEqualTo(10 * (5 + 1) + (5 + 1));
    assertThat(table).contains("10, each with its own connection and query", "10 behind a gateway");
  }

  @Test
  @Tag("slow")
  void anOverloadedSchemeQueuesAndStaysWithinItsCapacity() throws IOException {
    Path file =
        experiment(
            """
            scheme: [uncoded, mds-ir]
            storage: 1
            rows: 960
            cols: 256
            speeds: [0.0002, 0.0002, 0.0002]
            delay: exp:2ms
            link: 20mbit:2ms
            rate: 100
            requests: 12
            warm-up: 0s
            seeds: 2
            """);

    Outpace.Result run = cluster.run("bench", file, "--out", out(), "--json");

    assertThat(run.err()).contains("beyond the capacity of uncoded", "Warning: The rate is beyond");
    assertThat(run.json().get("results"))
        .hasSize(2)
        .allSatisfy(
            result -> {
              assertThat(result.get("vectors_per_second").asDouble())
                  .isPositive()
                  .isLessThanOrEqualTo(result.get("capacity_vectors_per_second").asDouble());
              assertThat(result.get("queue_ms").asDouble()).isGreaterThan(50);
              assertThat(result.at("/phases/wait_ms").asDouble()).isPositive();
              assertThat(result.at("/phases/link_ms").asDouble()).isGreaterThanOrEqualTo(4);
              assertThat(result.get("below_bound").asInt()).isZero();
              assertThat(result.get("seeds")).hasSize(2);
            });
    assertThat(rows())
        .hasSize(2 * 2 * 12)
        .filteredOn(row -> row.get("request").equals("1"))
        .as("no scheme inherits the backlog of another")
        .allMatch(row -> number(row, "queue_ms") == 0);
    assertThat(rows())
        .extracting(row -> row.get("scheme") + " " + row.get("code") + " " + row.get("decoding"))
        .containsOnly("uncoded none none", "mds-ir reed-solomon berlekamp-massey");
  }

  @Tag("slow")
  @Test
  void startsItsOwnClusterIfOnlyTheEnvironmentNamesAnEmptyFolder() throws IOException {
    Path file = SmallBench.write(folder, "edges: 2\ndelay: none\n");
    Path empty = folder.resolve("empty");

    Outpace.Result own = new Outpace.Running(empty).run("bench", file, "--out", out()).ok();

    assertThat(own.err()).contains("which OUTPACE_DIR names, so bench starts its own");
    SmallBench.assertAllExact(out(), 20);
    assertThat(Outpace.run("bench", file, "--dir", empty).err()).contains("No cluster is running");
  }

  @Tag("slow")
  @Test
  void aKilledNodeStopsOnlyTheUncodedScheme() throws IOException {
    Files.writeString(folder.resolve("w.csv"), "1,0,1\n0,1,1\n1,1,0\n".repeat(20));
    Path file =
        experiment(
            """
            matrix: w.csv
            scheme: [replication, uncoded]
            storage: 2/3
            delay: none
            interleave: yes
            rate: 20
            duration: 4s
            warm-up: 500ms
            faults:
              - {at: 200ms, fault: kill, node: edge-2}
              - {at: 1h, fault: kill, node: edge-1}
            """);
    long pid = cluster.status().at("/edges/1/pid").asLong();

    JsonNode summary = cluster.run("bench", file, "--out", out(), "--json").json();

    assertThat(summary.at("/totals/faults_scheduled").asInt()).isEqualTo(2);
    assertThat(summary.at("/totals/faults_fired").asInt()).isEqualTo(1);
    assertThat(summary.at("/totals/models_checked").asInt()).isEqualTo(2);
    assertThat(summary.at("/results/0/availability").asDouble()).isEqualTo(1);
    assertThat(summary.at("/results/0/recoveries/0/recover_ms").asDouble()).isPositive();
    assertThat(summary.at("/results/1/recoveries/0/recover_ms").isNull()).isTrue();
    assertThat(rows())
        .hasSize(80)
        .filteredOn(row -> !row.get("status").equals("ok"))
        .isNotEmpty()
        .allSatisfy(row -> assertThat(row.get("error")).contains("edge-2"));
    assertThat(cluster.status().at("/edges/1/pid").asLong()).isPositive().isNotEqualTo(pid);
  }

  @Test
  void anInterruptedRunStillGetsItsReport() throws Exception {
    Process bench =
        Outpace.command(
                "bench",
                "--dir",
                state,
                "--scheme=uncoded",
                "--rows=99",
                "--cols=99",
                "--delay=exp:1ms",
                "--duration=5min",
                "--warm-up=0s",
                "--in-flight=3",
                "--out",
                out())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output").toFile())
            .start();
    try {
      Path csv = out().resolve("requests.csv");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> Files.exists(csv) && Files.readAllLines(csv).size() > 10);
      List<ProcessHandle> children = bench.descendants().toList();
      bench.destroy();

      assertThat(bench.waitFor(1, TimeUnit.MINUTES)).isTrue();
      await().until(() -> children.stream().noneMatch(ProcessHandle::isAlive));
    } finally {
      bench.destroyForcibly();
    }
    JsonNode summary = new ObjectMapper().readTree(out().resolve("summary.json").toFile());
    assertThat(summary.at("/run/ending").asText()).contains("interrupted");
    assertThat(summary.at("/totals/ok").asInt()).isEqualTo(rows().size());
    assertThat(folder.resolve("output")).content().contains("vectors/s", "report.html");
    assertThat(out().resolve("report.html")).isNotEmptyFile();
  }

  @Test
  void aMistakeIsRefusedBeforeAnythingIsWritten() {
    Outpace.Result result = cluster.run("bench", "--edges", 4, "--out", out());

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("3 edge nodes").hasLineCount(1);
    assertThat(out()).doesNotExist();
  }
}
