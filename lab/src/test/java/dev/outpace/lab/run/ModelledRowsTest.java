package dev.outpace.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.experiment.Trials;
import dev.outpace.lab.results.Row;
import dev.outpace.v1.UserNote.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the modelled columns against formulas that share no code with the model. */
class ModelledRowsTest {
  /** Five nodes with 2000 rows each, of 10 (2 × 10,000 - 1) operations on 50 cores at 2.7 GHz. */
  private static final double WORK_MS = 2000 * 10 * 19_999 / (50 * 2.7e6);

  /** 10,000 rows of ten bits at 100 Mbit/s, sent by five nodes together: equation (8). */
  private static final double DOWNLINK_MS = 0.2;

  private static PointPlan plan(String... keysAndValues) throws IOException {
    Map<Parameter, String> values =
        new HashMap<>(Map.of(Parameter.SEED, "3", Parameter.SCHEME, "uncoded"));
    for (int i = 0; i < keysAndValues.length; i += 2) {
      values.put(Parameter.withKey(keysAndValues[i]), keysAndValues[i + 1]);
    }
    Trial trial =
        new Trials(ReadOptions.AUTO, ReadOptions.AUTO, notice -> {})
            .of(Experiment.titled("").overriddenBy(values))
            .get(0);
    return PointPlan.of("", trial, Arm.plan(trial, false, Map.of(), notice -> {}));
  }

  /**
   * Sends all requests with exponential gaps. Each is said to end at once, long before its model.
   */
  private static List<Row> run(PointPlan plan, double meanGapMs) {
    List<Row> rows = new ArrayList<>();
    ModelledRows modelled = new ModelledRows(plan.trial(), 0, rows::add);
    Rounds rounds = new Rounds(plan.trial(), plan.arms());
    Random gaps = new Random(1);
    long now = 0;
    for (Call call = rounds.next(0); call != null; call = rounds.next(0)) {
      now += (long) (-Math.log(gaps.nextDouble()) * meanGapMs * 1e6);
      modelled.sent(call, now);
      modelled.ended(new Outcome(call, now, Verdict.getDefaultInstance(), false));
    }
    modelled.finish();
    rows.sort(Comparator.comparingDouble(Row::sentMs));
    return rows;
  }

  @Test
  void uncodedFollowsLindleysRecursion() throws IOException {
    List<Row> rows = run(plan("rate", "20"), 50);

    double[] nodeFree = new double[5];
    double downlinkFree = 0;
    for (Row row : rows) {
      for (int node = 0; node < 5; node++) {
        nodeFree[node] = Math.max(nodeFree[node], row.sentMs()) + row.delayMs().get(node) + WORK_MS;
      }
      downlinkFree =
          Math.max(downlinkFree, Arrays.stream(nodeFree).max().orElseThrow()) + DOWNLINK_MS;
      double idle = Collections.max(row.delayMs()) + WORK_MS + DOWNLINK_MS;

      assertThat(row.modelMs()).isCloseTo(downlinkFree - row.sentMs(), within(1e-3));
      assertThat(row.queueMs()).isCloseTo(row.modelMs() - idle, within(1e-3));
      assertThat(row.paperMs()).isCloseTo(idle, within(1e-3));
    }
    assertThat(rows).hasSize(400).anyMatch(row -> row.queueMs() > 100);
  }

  @Test
  void schemesThatShareTheClusterShareTheQueueAndKeepTheirBound() throws IOException {
    List<Row> rows =
        run(
            plan(
                "scheme",
                "uncoded,replication",
                "rate",
                "20",
                "interleave",
                "yes",
                "requests",
                "1"),
            0);

    assertThat(rows).extracting(row -> row.queueMs() > 0).containsExactlyInAnyOrder(false, true);
    assertThat(rows).allMatch(row -> row.boundMs() <= row.modelMs() - row.queueMs());
  }

  @Test
  void anOverloadIsForetoldAndItsModelEndsAtTheTimeout() throws IOException {
    PointPlan plan = plan("delay", "none", "time-scale", "10", "rate", "80", "timeout", "1s");

    assertThat(plan.designs().get(0).capacity()).isCloseTo(1e3 / (10 * WORK_MS), within(0.1));
    assertThat(plan.overloads().get("uncoded")).contains("capacity of uncoded, about 33.7");
    assertThat(run(plan, 12.5))
        .allMatch(row -> row.modelMs() < 1100)
        .anyMatch(row -> row.modelMs() >= 999);
    assertThat(plan("delay", "none", "time-scale", "10", "rate", "30").overloads()).isEmpty();
  }

  @Test
  void theBoundHoldsForASchemeFileThatStoresMoreThanTheDefault(@TempDir Path folder)
      throws IOException {
    Files.writeString(folder.resolve("g.csv"), "1,0\n0,1\n".repeat(5));
    Files.writeString(folder.resolve("a.csv"), "1,3,5,7,9\n2,4,6,8,10\n");
    Path file =
        Files.writeString(
            folder.resolve("copies.yaml"), "name: copies\ngenerator: g.csv\nassignment: a.csv\n");

    assertThat(run(plan("scheme", file.toString(), "requests", "50"), 0))
        .hasSize(50)
        .allMatch(row -> row.boundMs() <= row.modelMs());
    assertThatThrownBy(() -> plan("scheme", file.toString(), "storage", "0.6"))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void thePaperChargesReedSolomonRowByRow() throws IOException {
    Row row = run(plan("scheme", "mds-ir", "outer-rate", "1/3", "requests", "1"), 0).get(0);

    assertThat(row.queueMs()).isZero();
    assertThat(Objects.requireNonNull(row.paperMs()) - row.modelMs()).isBetween(80.0, 95.0);
  }
}
