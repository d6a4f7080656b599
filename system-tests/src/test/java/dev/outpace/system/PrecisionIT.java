package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.AT_USER;
import static dev.outpace.system.Live.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.link.Inferences;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tolerances, the notices on numbers, and the default scheme, on real processes. */
@Tag("slow")
class PrecisionIT {
  private final Live live = Live.shared();
  private final Random random = new Random(1);
  @TempDir Path temp;

  @AfterEach
  void reset() throws IOException {
    live.reset();
  }

  @Test
  void theFinestToleranceGivesTheSameBitsWhoeverStraggles() {
    double[][] w = gaussian(701, 1024);
    double[][] x = gaussian(3, 1024);
    try (OutpaceClient client = OutpaceClient.connect(live.dir())) {
      client.load("m", w, LoadOptions.DEFAULT.withTolerance(1e-9));
      assertThat(client.models().get(0).rows()).isEqualTo(701);
      assertThat(client.models().get(0).tolerance()).isEqualTo(1e-9);
      double[][] first = client.inferAll("m", x, InferOptions.DEFAULT);
      for (int vector = 0; vector < x.length; vector++) {
        assertThat(first[vector]).hasSize(w.length);
        for (int row = 0; row < w.length; row++) {
          double bound = 1e-9 * Math.sqrt(dot(w[row], w[row]) * dot(x[vector], x[vector]));
          assertThat(first[vector][row]).isCloseTo(dot(w[row], x[vector]), within(bound));
        }
      }
      for (String scheme : List.of("bd-ir", "rateless-ir", "replication")) {
        client.load("m", w, LoadOptions.DEFAULT.withScheme(scheme).withTolerance(1e-9));
        for (Terms terms : List.of(Live.silencing(AT_EDGE, 0), Live.silencing(AT_USER, 3))) {
          assertThat(Inferences.await(live.ask("m", x, terms, PATIENCE))).isDeepEqualTo(first);
        }
      }
    }
  }

  @Test
  void theJavaApiTellsOfRoundingAndRefusesABadTolerance() {
    List<String> notices = new CopyOnWriteArrayList<>();
    InferOptions listening = InferOptions.DEFAULT.withNotices(notices::add);
    try (OutpaceClient client = OutpaceClient.connect(live.dir())) {
      client.load("m", gaussian(40, 30), LoadOptions.DEFAULT);
      var unusedSound = client.inferAll("m", gaussian(25, 30), listening);
      assertThat(notices).isEmpty();
      client.load("m", new double[][] {{250_000, 0.5}}, LoadOptions.DEFAULT);
      var unusedSpoilt = client.infer("m", new double[] {1e-5, 4}, listening);
      assertThat(notices).singleElement().asString().contains("--tolerance");
      assertThatThrownBy(
              () -> client.load("m", gaussian(2, 2), LoadOptions.DEFAULT.withTolerance(0)))
          .isInstanceOfSatisfying(
              OutpaceException.class,
              e -> assertThat(e.reason()).isEqualTo(OutpaceException.Reason.BAD_INPUT));
    }
  }

  @Test
  void inferNamesTheFlagThatMendsAnAnswer() throws IOException {
    Path w = Files.writeString(temp.resolve("W.csv"), "250000,0.5\n");
    Path x = Files.writeString(temp.resolve("x.csv"), "1e-5\n4\n");
    live.command("model", "load", "m", w).ok();
    assertThat(live.command("infer", "m", x).ok().err()).contains("--tolerance 1e-9");
    assertThat(live.command("model", "load", "m", w, "--tolerance", "1e-9").ok().out())
        .contains("1 x 2, real to 1e-9");
    Outpace.Result mended = live.command("infer", "m", x).ok();
    assertThat(Double.parseDouble(mended.out().strip())).isCloseTo(4.5, within(1e-3));
    assertThat(mended.err()).doesNotContain("--tolerance", "automatically");
  }

  @Test
  void inferRemindsOfAFieldThatNobodyNamed() throws IOException {
    Path w = Files.writeString(temp.resolve("W.csv"), "1,1\n0,1\n");
    Path x = Files.writeString(temp.resolve("x.csv"), "1\n1\n");
    live.command("model", "load", "m", w).ok();
    assertThat(live.command("infer", "m", x).ok().err()).contains("modulo 2", "--field int");
    live.command("model", "load", "m", w, "--field", "gf2").ok();
    assertThat(live.command("infer", "m", x).ok().err()).doesNotContain("modulo 2");
  }

  @Test
  void theDefaultSchemeSurvivesADeadNode() throws IOException {
    try (OutpaceClient client = OutpaceClient.connect(live.dir())) {
      client.load("m", new double[][] {{1, 2}, {3, 4}}, LoadOptions.DEFAULT);
      live.fault(FaultSpec.Kind.KILL, "edge-1");
      assertThat(client.infer("m", new double[] {5, 6})).containsExactly(17, 39);
    }
  }

  @Test
  void benchHoldsAnswersToItsTolerance() throws IOException {
    Path out = temp.resolve("results");
    String words =
        "bench --tolerance 1e-8 --rows 300 --cols 200 --edges 3 --users 2 --scheme bd-ir --pace off"
            + " --delay none --requests 5 --warm-up 0s --seed 1 --out "
            + out;
    assertThat(Outpace.run((Object[]) words.split(" ", -1)).ok().err()).contains("times the work");
    JsonNode run = new ObjectMapper().readTree(out.resolve("run.json").toFile());
    assertThat(run.findValue("settings").get("tolerance").asText()).isEqualTo("1e-8");
    assertThat(Files.readAllLines(out.resolve("requests.csv")).stream().skip(1))
        .hasSize(5)
        .allMatch(line -> line.contains(",ok"));
  }

  private double[][] gaussian(int rows, int cols) {
    double[][] matrix = new double[rows][cols];
    for (double[] row : matrix) {
      Arrays.setAll(row, col -> random.nextGaussian());
    }
    return matrix;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }
}
