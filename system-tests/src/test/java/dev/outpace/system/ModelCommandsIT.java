package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that need no cluster: simulate, plan and scheme list. */
class ModelCommandsIT {
  @TempDir Path folder;

  private Outpace.Result run(String words, Object... more) {
    return Outpace.run(
        Stream.of(words.split(" ", -1), more, new Object[] {"--dir", folder})
            .flatMap(Stream::of)
            .toArray());
  }

  @Test
  void simulatePrintsThePapersPointAsJson() {
    JsonNode json = run("simulate --scheme rateless-ir,mds-r --json --seed 1").json();
    assertThat(json.get("local_ms").asDouble()).isCloseTo(37.035, within(0.001));
    assertThat(json.get("bound_ms").asDouble()).isCloseTo(19.17, withinPercentage(1));
    assertThat(json.get("results").findValuesAsText("scheme"))
        .containsExactly("rateless-ir", "mds-r");
    assertThat(json.at("/results/0/mean_ms").asDouble()).isCloseTo(21.3, withinPercentage(1));
    assertThat(json.at("/results/0/design/min_products").asInt()).isEqualTo(12_000);
    assertThat(json.at("/results/1/design/wait_for").asInt()).isEqualTo(2);
  }

  @Test
  @Tag("slow")
  void simulateReplaysATrace() throws IOException {
    Path trace = Files.writeString(folder.resolve("trace.csv"), "1,10\n30,2\n");
    JsonNode json =
        run(
                "simulate --scheme uncoded --edges 2 --rows 2 --cols 1 --json --delay",
                "trace:" + trace)
            .json();
    assertThat(json.at("/results/0/mean_ms").asDouble()).isCloseTo(20, within(0.001));
    assertThat(json.get("draws").asInt()).isEqualTo(2);
  }

  @Test
  @Tag("slow")
  void planRanksDesignsAndSaysWhetherOffloadingPays() {
    JsonNode json = run("plan --json --draws 2000 --seed 1").json();
    assertThat(json.get("results").findValues("mean_ms").stream().map(JsonNode::asDouble).toList())
        .hasSize(7)
        .isSorted();
    assertThat(json.at("/best/flags").asText()).startsWith("--scheme bd-ir ");
    assertThat(json.get("offloading_pays").asBoolean()).isTrue();
    assertThat(json.get("costs").asText()).isEqualTo("built");
    assertThat(run("plan --scheme replication --rows 100 --draws 100 --objective p99").ok().out())
        .contains("Offloading does not pay: by the p99", "--scheme replication");
  }

  @Test
  @Tag("slow")
  void aRateAddsAQueueAndALinkItsTime() {
    Outpace.Result result =
        run(
            "simulate --scheme uncoded,replication --rate 20 --link 20mbit:5ms --rows 1000 --draws 2000 --seed 1 --json");
    JsonNode results = result.json().get("results");

    // An uncoded node is busy for its delay of 30 ms and 0.3 ms of products.
    assertThat(results.at("/0/capacity_per_second").asDouble()).isCloseTo(33, withinPercentage(5));
    assertThat(results.at("/0/queue_ms").asDouble())
        .isGreaterThan(results.at("/1/queue_ms").asDouble());
    assertThat(results.at("/1/link_ms").asDouble()).isGreaterThan(10);
    Outpace.Result beyond = run("plan --scheme uncoded --rate 40 --draws 2000 --seed 1").ok();
    assertThat(beyond.err()).contains("A rate of 40 is beyond the capacity of uncoded");
    assertThat(beyond.out()).contains("overloaded", "No design keeps up");
  }

  @Test
  void schemeListShowsEveryParameter() {
    JsonNode schemes = Outpace.run("scheme", "list", "--json").json().get("schemes");

    assertThat(schemes).hasSize(8);
    assertThat(schemes.findValuesAsText("name")).contains("bd-ir", "block-rows", "decoder");
  }

  @Test
  @Tag("slow")
  void planFollowsTheCalibration() throws IOException {
    Files.writeString(
        folder.resolve("calibration.json"),
        """
        {"format": 1, "binary": {
          "lt": {"plan_ns": 1, "pass_ns": 1, "column_ns": 0},
          "reed_solomon": {"plan_ns": 1, "pass_ns": 1, "column_ns": 0},
          "blocks": {"plan_ns": 1, "pass_ns": 1000, "column_ns": 0}}}
        """);
    JsonNode json = run("plan --scheme bd-ir,rateless-ir --json --draws 500 --seed 1").json();
    assertThat(json.get("costs").asText()).isEqualTo("calibrated");
    assertThat(json.at("/best/scheme").asText()).isEqualTo("rateless-ir");
  }

  @ParameterizedTest
  @CsvSource({
    "simulate --scheme mds-ir --outer-rate 1/4 --draws 2, the nearest that works is --outer-rate 1/3",
    "plan --storage 0.6;0.3, is not a rate",
    "plan --scheme raptor, is not a scheme",
    "simulate --paper --rows 5, --rows has no place"
  })
  void badInputGetsOneSentence(String words, String complaint) {
    Outpace.Result result = run(words);
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(complaint).hasLineCount(1);
    assertThat(result.out()).isEmpty();
  }

  @Test
  void figuresAreNotOverwrittenUnasked() throws IOException {
    Path old = Files.writeString(folder.resolve("latency-vs-beta.svg"), "mine");
    assertThat(run("simulate --paper --out", folder).err()).contains("--overwrite");
    assertThat(old).hasContent("mine");
  }

  @Test
  @Tag("slow")
  void paperWritesATableAndAChartForEachSweep() throws Exception {
    run("simulate --paper --draws 2000 --seed 1 --out", folder).ok();
    List<String> table = Files.readAllLines(folder.resolve("latency-vs-k.csv"));
    assertThat(table).hasSize(1 + 2 * 11);
    assertThat(table.get(0)).startsWith("decode_at,k,beta_ms,bound,rateless_ir,mds_ir,mds_r,");
    String[] cells = table.get(3).split(",", -1);
    assertThat(cells).startsWith("user", "7000", "30");
    assertThat(Double.parseDouble(cells[6])).isCloseTo(1.559, within(0.001));
    assertThat(Files.readAllLines(folder.resolve("latency-vs-beta.csv"))).hasSize(1 + 2 * 8);
    for (String chart : List.of("latency-vs-k.svg", "latency-vs-beta.svg")) {
      var svg =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(folder.resolve(chart).toFile());
      assertThat(svg.getDocumentElement().getTextContent())
          .contains("Decoding at the user", "Decoding at the edge", "mds-ir", "lower bound");
      // Five schemes have a marker at each of at least eight points, in both panels.
      assertThat(svg.getElementsByTagName("path").getLength()).isGreaterThan(5 * 8 * 2);
    }
  }
}
