package dev.outpace.system;

import static dev.outpace.system.Live.AT_EDGE;
import static dev.outpace.system.Live.AT_USER;
import static dev.outpace.system.Live.silencing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.LoadOptions;
import dev.outpace.client.OutpaceClient;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.plan.DesignRequest;
import dev.outpace.coding.plan.Schemes;
import dev.outpace.coding.scheme.Design;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.v1.Terms;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every scheme gives the exact product on real processes, at both decoding sites. */
class SchemesIT {
  private static final Terms DECODABLE = Terms.newBuilder().setStopWhenDecodable(true).build();
  private final Live live = Live.shared();

  static List<String> schemes() {
    return Schemes.names();
  }

  static List<String> binarySchemes() {
    return Schemes.names(Field.GF2.arithmetic());
  }

  @AfterAll
  static void reset() throws IOException {
    Live.shared().reset();
  }

  @ParameterizedTest
  @MethodSource("schemes")
  @Tag("slow")
  void awkwardSizes(String scheme) throws IOException {
    for (Field field :
        binarySchemes().contains(scheme) ? List.of(Field.GF2, Field.INT) : List.of(Field.INT)) {
      for (int[] shape : new int[][] {{1, 1, 1}, {3, 65, 2}, {127, 63, 23}, {2003, 129, 7}}) {
        check(live, scheme, new Weights(field, shape[0], shape[1], shape[0]), shape[2]);
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("binarySchemes")
  void thePapersSize(String scheme) throws IOException {
    check(live, scheme, new Weights(Field.GF2, 10_000, 10_000, 1), 10);
  }

  private static void check(Live live, String scheme, Weights w, int vectors) throws IOException {
    Design design = live.load("m", w, scheme).design();
    if (scheme.equals("uncoded")) {
      live.assertExact("m", w, vectors, AT_EDGE, AT_USER);
    } else {
      assertThat(design.toleratedFailures()).isPositive();
      live.assertExact(
          "m", w, vectors, AT_EDGE, AT_USER, silencing(AT_EDGE, 0), silencing(AT_USER, 3));
    }
  }

  /** The first node holds some of the rows of W itself, so its silence forces real decoding. */
  @ParameterizedTest
  @CsvSource({
    "mds-ir,GF2",
    "mds-r,GF2",
    "bd-ir,GF2",
    "rateless-ir,GF2",
    "mds-ir,INT",
    "mds-r,INT",
    "bd-ir,INT",
    "rateless-ir,INT",
    "accumulate-ir,INT"
  })
  void codesAreRealCodes(String scheme, Field field) throws IOException {
    Weights w = new Weights(field, 4000, 40, 2);
    var request = DesignRequest.of(scheme).with("outer-rate", "1/3").with("inner-rate", "1");
    Design design = live.load("m", w, request).design();
    assertThat(design.scheme()).isEqualTo(scheme);
    assertThat(design.outerRate()).isLessThan(0.4);
    assertThat(design.innerRate()).isEqualTo(1);
    live.assertExact(
        "m", w, 10, silencing(AT_EDGE, 0, 1), silencing(AT_USER, 0, 1), silencing(DECODABLE, 0));
  }

  /** The fourth node may store nothing, so every scheme does without it. */
  @ParameterizedTest
  @MethodSource("schemes")
  void aLimitForEachNode(String scheme) throws IOException {
    Weights w = new Weights(Field.INT, 1500, 9, 6);
    double[] limits = {0.9, 0.8, 0.3, 0, 0.6};
    try (var client = OutpaceClient.connect(live.dir())) {
      client.load(
          "m", w, LoadOptions.DEFAULT.withScheme(scheme).withStorage(limits).withSpeeds(1, 0.5));
    }
    int lost = scheme.equals("uncoded") ? 3 : 0;
    live.assertExact("m", w, 3, AT_EDGE, silencing(AT_EDGE, lost, 3), silencing(AT_USER, lost, 3));
  }

  @Test
  @Tag("slow")
  void messagesFarBeyondFourMebibytes() throws IOException {
    Weights tall = new Weights(Field.INT, 400_000, 3, 3);
    live.load("tall", tall, "bd-ir");
    live.assertExact("tall", tall, 10, AT_EDGE, AT_USER);
    Weights wide = new Weights(Field.GF2, 3, 4_000_000, 4);
    live.load("wide", wide, "replication");
    live.assertExact("wide", wide, 10, AT_EDGE);
  }

  @Test
  @Tag("slow")
  void extremeInt8ValuesAtSixtyThousandColumns() throws IOException {
    double[][] w = new double[2][60_000];
    Arrays.fill(w[0], -128);
    Arrays.fill(w[1], 127);
    try (var client = OutpaceClient.connect(live.dir())) {
      client.load("extreme", w, LoadOptions.DEFAULT);
      assertThat(client.infer("extreme", w[0])).containsExactly(983_040_000, -975_360_000);
      client.load("zero", new double[700][5], LoadOptions.DEFAULT);
      assertThat(client.infer("zero", new double[] {1, 1, 0, 1, 1})).hasSize(700).containsOnly(0);
    }
  }

  @Test
  @Tag("slow")
  void oneNodeAndOneUser() throws IOException {
    try (Cluster cluster = Cluster.temporary(ClusterSpec.DEFAULT.withEdges(1).withUsers(1))) {
      Live alone = new Live(cluster);
      Weights w = new Weights(Field.GF2, 1013, 67, 5);
      for (String scheme : binarySchemes()) {
        alone.load("m", w, scheme);
        alone.assertExact("m", w, 3, AT_EDGE, AT_USER);
      }
    }
  }
}
