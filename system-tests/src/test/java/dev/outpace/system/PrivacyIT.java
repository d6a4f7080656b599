package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.AT_USER;
import static dev.outpace.system.Live.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.ModelInfo;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.link.Inferences;
import dev.outpace.client.link.Loading;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Planner;
import dev.outpace.coding.scheme.Design;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec.Kind;
import dev.outpace.runtime.Endpoint;
import dev.outpace.system.Outpace.Result;
import dev.outpace.system.Outpace.Running;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Private models as their users meet them. {@link CuriousNodesIT} has the nodes' side. */
@Tag("slow")
class PrivacyIT {
  private static final Terms ALL = Terms.newBuilder().setPolicy("all").build();

  @TempDir Path dir;

  private static Weights weights(Field field) {
    return new Weights(field, 900, 70, 3);
  }

  @Test
  void atTheDefaultStorageAnswersKeepEveryBitWithANodeDeadOrCorrupt() throws IOException {
    Live live = Live.shared();
    try (OutpaceClient client = OutpaceClient.connect(live.dir())) {
      Map<Field, double[][]> expected = new EnumMap<>(Field.class);
      for (Field field : Field.values()) {
        Weights w = weights(field);
        LoadOptions options = LoadOptions.DEFAULT.withField(field.label());
        client.load("plain", w, options);
        client.load(field.label(), w, options.withPrivacy(1));
        expected.put(
            field,
            field == Field.REAL
                ? client.inferAll("plain", w.vectors(5), InferOptions.DEFAULT)
                : w.times(w.vectors(5)));
      }
      assertThat(client.models()).extracting(ModelInfo::privacy).containsExactly(1, 1, 0, 1);
      assertThat(InferRpc.call(live.dir(), "real", weights(Field.REAL).vectors(1)[0]))
          .isEqualTo(expected.get(Field.REAL)[0]);

      for (Field field : Field.values()) {
        live.fault(Kind.CORRUPT, "edge-2");
        await()
            .pollInSameThread()
            .atMost(PATIENCE)
            .until(
                () -> {
                  assertAnswers(live, field, expected.get(field));
                  return live.edge(2).getDetail().contains("sent wrong products");
                });
        assertAnswers(live, field, expected.get(field));
        live.fault(Kind.HEAL, "edge-2");
      }
      live.fault(Kind.KILL, "edge-4");
      expected.forEach((field, y) -> assertAnswers(live, field, y));
      live.fault(Kind.PARTITION, "edge-5");
      assertThatThrownBy(() -> client.infer("int", weights(Field.INT).vectors(1)[0]))
          .hasMessageContainingAll("Too few edge nodes", "edge-4", "edge-5");
    } finally {
      live.reset();
    }
  }

  private static void assertAnswers(Live live, Field field, double[][] expected) {
    for (Terms terms : List.of(AT_EDGE, AT_USER, ALL)) {
      double[][] x = weights(field).vectors(expected.length);
      assertThat(Inferences.await(live.ask(field.label(), x, terms, PATIENCE)))
          .isDeepEqualTo(expected);
    }
  }

  @Test
  void everySchemeServesPastAStraggler() throws IOException {
    Live live = Live.shared();
    try {
      for (String scheme :
          List.of("rateless-ir", "accumulate-ir", "mds-ir", "mds-r", "bd-ir", "hedged")) {
        Weights w = new Weights(scheme.startsWith("mds") ? Field.GF2 : Field.INT, 2000, 9, 2);
        DesignRequest request = DesignRequest.of(scheme).with("private", "1");
        request = scheme.equals("hedged") ? request : request.with("outer-rate", "1/2");
        Setting setting = Loading.setting(live.connection.status(), w, w.field()).withStorage(1.2);
        Design design =
            Planner.best(setting, request, Costs.defaults(setting.arithmetic())).design();
        assertThat(design.schedule().coded()).isEqualTo(!scheme.equals("hedged"));
        live.connection.load("m", w, w.field(), design, rows -> {});
        live.assertExact("m", w, 4, AT_USER, Live.silencing(AT_EDGE, 2));
      }
    } finally {
      live.reset();
    }
  }

  @Test
  void theCommandsSayWhatItCostsAndRefuseWhatCannotKeepIt() throws IOException {
    Live live = Live.shared();
    SampleProduct sample = SampleProduct.in(dir);
    try {
      Result loaded = live.command("model", "load", "sample", sample.w(), "--private", 1).ok();
      assertThat(loaded.out()).contains("private 1", "survives the loss of any 1 of 5");
      assertThat(loaded.err()).contains("2 times the work", "no node decodes");
      Result answer =
          live.command("infer", "sample", sample.x(), "-o", sample.y(), "--decode-at", "edge");
      sample.assertAnswered(answer);
      assertThat(answer.err()).contains("the coordinator decodes");

      Result refused = live.command("model", "load", "sample", sample.w(), "--private", 3);
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).contains("give --storage 0.8");
      assertThat(live.command("model", "list", "--json").json().at("/models/0/private").asInt())
          .isOne();
      assertThat(live.command(sample.load()).ok().err()).contains("lose that promise");
    } finally {
      live.reset();
    }
  }

  @Test
  void runDoesNotLetXChooseTheFieldThatTheNodesSee() throws IOException {
    Path w = Files.writeString(dir.resolve("W.csv"), "1,2\n3,4\n");
    Path x = Files.writeString(dir.resolve("x.csv"), "0.5\n1\n");

    Result refused =
        Outpace.run(
            Outpace.command("run", w, x, "--edges", 2, "--storage", 1, "--private", 1), Map.of());

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("give --field real");
  }

  @Test
  void aRepairAResizeAndASecondCoordinatorKeepItAndNoLogHoldsAVector() throws IOException {
    Path folder = dir.resolve("cluster");
    Outpace.run(
            Outpace.command("cluster", "up", "--dir", folder, "--edges", 3, "--coordinators", 2),
            Map.of("OUTPACE_JAVA_OPTS", "-Dorg.slf4j.simpleLogger.log.dev.outpace=trace"))
        .ok();
    try (Running running = new Running(folder);
        Cluster cluster = Cluster.at(Endpoint.of(folder));
        OutpaceClient client = OutpaceClient.connect(folder)) {
      Live live = new Live(cluster);
      LoadOptions options = LoadOptions.DEFAULT.withField("int").withPrivacy(1);
      client.load("m", new double[][] {{1, 0}, {1, 1}, {0, 1}}, options.withStorage(2 / 3.0));
      Files.writeString(dir.resolve("G.csv"), "1,0\n0,1\n1,1\n");
      Path file = Files.writeString(dir.resolve("parity.yaml"), "generator: G.csv");
      Weights w = weights(Field.INT);
      client.load("file", w, options.withSchemeFile(file));

      Result refused = running.run("cluster", "resize", "--edges", 2);
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).contains("--private 1", "give --storage 1 or more");
      running.run("cluster", "resize", "--edges", 2, "--storage", 1.5).ok();
      live.fault(Kind.WIPE, "edge-2");
      cluster.requireRecovery(PATIENCE);
      live.fault(Kind.KILL, "coordinator");

      assertThat(client.models()).extracting(ModelInfo::privacy).containsExactly(1, 1);
      live.assertExact("file", w, 2, AT_EDGE, AT_USER);
      double[] x = {271828182, 314159265};
      double[] y = {x[0], 585987447, x[1]};
      assertThat(client.infer("m", x)).isEqualTo(y);
      assertThatThrownBy(() -> client.infer("m", new double[] {x[0] + 0.5, 0}))
          .hasMessageContaining("entry 1");
      List<String> texts = new ArrayList<>();
      texts.add(scrape(live.connection.status().getMetricsUrl()));
      texts.add(scrape(live.edge(1).getMetricsUrl()));
      try (Stream<Path> logs = Files.list(folder.resolve("logs"))) {
        for (Path log : logs.toList()) {
          texts.add(Files.readString(log));
        }
      }
      assertThat(String.join("\n", texts).replace(".", ""))
          .contains("batch=", "outpace_")
          .doesNotContain("271828182", "314159265", "585987447");
    }
  }

  private static String scrape(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
