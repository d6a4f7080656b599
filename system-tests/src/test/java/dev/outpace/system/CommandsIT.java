package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.FaultSpec;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run}, {@code model} and {@code infer}, as a user types them. */
class CommandsIT {
  private static final Weights W = new Weights(Field.GF2, 1201, 67, 1);
  private final Live live = Live.shared();
  @TempDir Path temp;

  @AfterEach
  void reset() throws IOException {
    live.reset();
  }

  @Test
  void runGivesTheProductUnderStraggling() throws IOException {
    Path y = temp.resolve("Y.npy");
    Outpace.Result result =
        Outpace.run(
            "run",
            W.save(temp.resolve("W.npy")),
            W.saveVectors(temp.resolve("X.csv"), 13),
            "-o",
            y,
            "--edges",
            3,
            "--delay",
            "exp:30ms",
            "--pace",
            "paper",
            "--decode-at",
            "user");
    assertThat(result.ok().err()).contains("gf2", "--field");
    assertThat(MatrixFiles.open(y).toColumns()).isDeepEqualTo(W.times(W.vectors(13)));
  }

  @Test
  @Tag("slow")
  void theWordsModelRanksKingsWithTwoNodesDead() throws IOException {
    Path words = Needs.data("words");
    live.command("model", "load", "words", words.resolve("words_W.npy")).ok();
    live.fault(FaultSpec.Kind.KILL, "edge-2", "edge-4");
    Path y = temp.resolve("Y.npy");
    JsonNode top =
        live.command(
                "infer",
                "words",
                words.resolve("words_X.npy"),
                "-o",
                y,
                "--top",
                4,
                "--json",
                "--labels",
                words.resolve("words_rows.txt"),
                "--vector-labels",
                words.resolve("words_queries.txt"))
            .json()
            .get("top")
            .get(0);
    assertThat(top.get("label").asText()).isEqualTo("king");
    assertThat(top.get("best").findValuesAsText("label"))
        .containsExactly("king", "kings", "queen", "monarch");

    double[][] w = MatrixFiles.open(words.resolve("words_W.npy")).toRows();
    double[][] x = MatrixFiles.open(words.resolve("words_X.npy")).toColumns();
    double[][] scores = MatrixFiles.open(y).toColumns();
    double worst = 0;
    for (int vector = 0; vector < x.length; vector++) {
      for (int row = 0; row < w.length; row++) {
        double scale = Math.sqrt(dot(w[row], w[row]) * dot(x[vector], x[vector]));
        worst = Math.max(worst, Math.abs(scores[vector][row] - dot(w[row], x[vector])) / scale);
      }
    }
    assertThat(worst).isLessThan(1e-3);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  @Test
  @Tag("slow")
  void aMistakeIsOneSentenceAndLeavesNoFile() throws IOException {
    live.load("m", W, "uncoded");
    Path y = temp.resolve("Y.npy");
    Path x = W.saveVectors(temp.resolve("X.npy"), 2);
    Path transposed = new Weights(Field.GF2, 2, W.cols(), 1).save(temp.resolve("T.npy"));
    Path outside = new Weights(Field.INT, 1, W.cols(), 1).saveVectors(temp.resolve("I.npy"), 1);
    Path cut = Files.write(temp.resolve("C.npy"), Arrays.copyOf(Files.readAllBytes(x), 150));
    assertError(live.command("infer", "m", transposed, "-o", y), 2, "X looks transposed");
    assertError(live.command("infer", "m", outside, "-o", y), 2, "holds only 0 and 1");
    assertError(live.command("infer", "m", cut, "-o", y), 2, "C.npy");
    assertError(live.command("infer", "other", x, "-o", y), 2, "There is no model 'other'");
    assertError(Outpace.run("infer", "m", x, "-o", y, "--dir", temp), 1, "No cluster is running");
    assertThat(y).doesNotExist();
  }

  private static void assertError(Outpace.Result result, int exitCode, String complaint) {
    assertThat(result.err().lines()).singleElement().asString().contains(complaint);
    assertThat(result.out()).isEmpty();
    assertThat(result.exitCode()).isEqualTo(exitCode);
  }

  @Test
  void modelsAreListedAndDropped() throws IOException {
    live.load("M.1", W, "replication");
    JsonNode listed = live.command("model", "list", "--json").json().get("models").get(0);
    assertThat(listed.get("name").asText()).isEqualTo("M.1");
    assertThat(listed.get("serving_edges").asInt()).isEqualTo(5);
    assertThat(listed.get("shard_rows").asInt())
        .isBetween(W.rows() / 2, (int) (0.6 * W.rows()) + 5);
    live.command("model", "drop", "M.1").ok();
    assertThat(live.dir().resolve("coordinator/models")).isEmptyDirectory();
  }

  @Test
  @Tag("slow")
  void watchingShowsAFaultBiteAndEndsWithItsReader() throws Exception {
    live.load("m", W, "uncoded");
    Process watch =
        Outpace.command("cluster", "status", "--watch", "--dir", live.dir())
            .redirectError(temp.resolve("err").toFile())
            .start();
    try {
      try (BufferedReader out = watch.inputReader()) {
        assertThat(out.readLine()).containsPattern("^NODE +STATE +LATE");
        live.cluster.apply(
            FaultSpec.of(FaultSpec.Kind.SLOW, "edge-1").withDelay(Duration.ofMillis(100)));
        for (int batch = 0; batch < 20; batch++) {
          live.assertExact("m", W, 1, Live.AT_EDGE);
        }
        assertThat(
                live.command("cluster", "status", "--json")
                    .json()
                    .at("/edges/0/late_share")
                    .asDouble())
            .isGreaterThan(0.5);
        assertThat(out.lines().limit(1000).anyMatch(line -> line.contains("Mostly late: edge-1")))
            .isTrue();
      }
      assertThat(watch.waitFor(Live.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
      assertThat(watch.exitValue()).isZero();
    } finally {
      watch.destroyForcibly();
    }
  }

  @Test
  void metricsCountTheWorkAndPassPromtool() throws IOException {
    Path promtool = Needs.file("/usr/bin/promtool");
    live.load("m", W, "bd-ir");
    live.assertExact("m", W, 10, Live.silencing(Live.AT_EDGE, 2, 3, 4));
    Map<String, String> expected =
        Map.of(
            live.connection.status().getMetricsUrl(),
                "(?ms)^outpace_node_products_total\\{node=\"edge-1\"\\} [1-9].*^outpace_products_used_total [1-9]",
            live.edge(1).getMetricsUrl(), "(?m)^outpace_products_computed_total [1-9]");
    for (var role : expected.entrySet()) {
      Path scrape = temp.resolve("scrape");
      try (var in = URI.create(role.getKey()).toURL().openStream()) {
        Files.write(scrape, in.readAllBytes());
      }
      assertThat(Files.readString(scrape))
          .containsPattern(role.getValue())
          .contains(
              "outpace_latency_seconds_bucket",
              "outpace_stream_bytes_total",
              "jvm_memory_used_bytes");
      Outpace.run(
              Outpace.program(promtool, "check", "metrics").redirectInput(scrape.toFile()),
              Map.of())
          .ok();
    }
  }
}
