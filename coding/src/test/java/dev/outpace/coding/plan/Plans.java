package dev.outpace.coding.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.model.CostBasis;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.model.LatencyModel;
import dev.outpace.coding.model.LowerBound;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.privacy.PrivateLayout;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.StoppingSet;
import java.util.Arrays;
import java.util.Random;

/** Asks the planner as the command line does, and checks what it returns. */
final class Plans {
  private Plans() {}

  static Planned plan(Setting given, String scheme, String flags) {
    Setting setting = given;
    DesignRequest request = DesignRequest.of(scheme);
    String[] words = flags.split(" ", -1);
    for (int i = 0; i + 1 < words.length; i += 2) {
      if (words[i].equals("--storage")) {
        setting = setting.withStorage(Storage.parse(words[i + 1]));
      } else if (!words[i].equals("--scheme")) {
        request = request.with(words[i].substring(2), words[i + 1]);
      }
    }
    return Planner.best(setting, request, Costs.defaults(setting.arithmetic()));
  }

  /** Encodes, loses as many nodes as the design claims to survive, and decodes. */
  private static void assertDecodes(Design design, Arithmetic arithmetic, Random random) {
    int[] done = new int[design.edges()];
    Arrays.setAll(done, design::queueSymbols);
    random
        .ints(0, done.length)
        .distinct()
        .limit(design.toleratedFailures())
        .forEach(n -> done[n] = 0);
    StoppingSet set = StoppingSet.of(design);
    assertThat(set.contains(done)).as("%s", design).isTrue();
    int[] kept = Assignment.of(design).symbols(set.keep(done));
    Code code = design.code().build(arithmetic);
    Matrix source = arithmetic.random(design.rows(), 2, random);
    Matrix decoded = code.plan(kept).orElseThrow().apply(code.encode(source, kept));
    assertThat(decoded.rowRange(0, design.rows())).isEqualTo(source);
  }

  /** The design fits the storage, can be stored, decodes, and never beats the lower bound. */
  static void assertSound(Setting setting, Design design, Random random) {
    // Limits that only just hold W are rounded up to whole symbols.
    double rounding = !setting.equalStorage() && setting.storage() * setting.edges() < 1.01 ? 1 : 0;
    for (int node = 0; node < design.edges(); node++) {
      assertThat((double) design.queueSymbols(node))
          .as("node %d of %s in %s", node, design, setting)
          .isLessThanOrEqualTo(
              setting.usableStorage(node) * design.code().sourceSymbols() + rounding + 1e-6);
    }
    assertThat(PrivateLayout.read(design.layout().store())).isEqualTo(design.layout());
    assertDecodes(design, setting.arithmetic(), random);
    LatencyModel model = LatencyModel.of(setting, design, CostBasis.paper());
    LowerBound bound = LowerBound.of(Storage.covering(setting, design.schedule()));
    for (int request = 0; request < 20; request++) {
      long[] delays = request == 0 ? new long[setting.edges()] : setting.delayNanos(1, request);
      assertThat(model.latency(delays).totalMillis() * (1 + 1e-12))
          .as("%s in %s", design, setting)
          .isGreaterThanOrEqualTo(bound.millis(delays));
    }
  }

  static Setting awkward(Random random) {
    int[] rows = {1, 2, 3, 7, 17, 64, 101, 499, 1009};
    int[] edges = {1, 2, 3, 4, 5, 7, 12};
    double[] storage = {0.1, 0.25, 1 / 3.0, 0.5, 0.6, 0.6, 1, 1.5};
    return Setting.PAPER
        .withRows(rows[random.nextInt(rows.length)])
        .withCols(random.nextBoolean() ? 1 + random.nextInt(9) : 1_000_003)
        .withEdges(edges[random.nextInt(edges.length)])
        .withUsers(1 + random.nextInt(12))
        .withStorage(storage[random.nextInt(storage.length)])
        .withArithmetic(random.nextBoolean() ? Arithmetic.BINARY : Arithmetic.PRIME)
        .withDecodeAt(random.nextBoolean() ? DecodeSite.EDGE : DecodeSite.USER);
  }
}
