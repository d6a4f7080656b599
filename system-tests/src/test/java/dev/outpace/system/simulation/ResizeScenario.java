package dev.outpace.system.simulation;

import static dev.outpace.system.simulation.ResizableCluster.MOST_EDGES;
import static dev.outpace.system.simulation.ResizableCluster.NAMES;
import static dev.outpace.system.simulation.Timeline.MILLI;
import static dev.outpace.system.simulation.Timeline.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.model.Setting;
import dev.outpace.coordinator.core.CatalogEdits;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.system.simulation.FakeResize.Bug;
import dev.outpace.system.simulation.FakeUsers.Asked;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/**
 * One seed: resizes to random sizes, beside requests and loads. The command is killed at any step,
 * and in half of the seeds so are coordinators and nodes, and coordinators are cut off from each
 * other. In the others, no request may fail.
 */
final class ResizeScenario {
  private static final int STEPS = 50;

  final ResizableCluster cluster;
  int killedRuns;
  int finishedRuns;
  int overtakenLoads;
  private final Timeline time;
  private final SplittableRandom random;
  private final Bug bug;
  private final boolean calm;

  /** For each name, the Ws that acknowledged loads have replaced, and the last such load's. */
  private final List<Matrix> replaced = new ArrayList<>();

  private final Map<String, Matrix> acknowledged = new HashMap<>();
  private CompletableFuture<Boolean> load = CompletableFuture.completedFuture(true);
  private FakeProcess loadingIn;
  private FakeResize command;

  ResizeScenario(long seed, Bug bug) {
    this.bug = bug;
    time = Timeline.jittery(seed);
    random = time.random;
    cluster = new ResizableCluster(time, 1 + random.nextInt(3));
    calm = random.nextBoolean();
  }

  ResizeScenario run() {
    cluster.up();
    time.runFor(SECOND);
    for (String name : NAMES) {
      load(name);
      time.runUntil(load::isDone, 20 * SECOND);
      assertThat(load).as("the first loads").isCompletedWithValue(true);
    }
    for (int step = 0; step < STEPS; step++) {
      act();
      ask(cluster.anyCoordinator(), NAMES.get(random.nextInt(NAMES.size())), calm);
      time.runFor(random.nextLong(200 * MILLI));
    }
    endCommand();
    settle();
    serveEverywhere();
    finish(command == null ? 1 : command.edges);
    return this;
  }

  private void act() {
    if (command == null || !command.process.alive()) {
      endCommand();
      boolean again = command != null && !command.finished && random.nextBoolean();
      command =
          new FakeResize(cluster, again ? command.edges : 1 + random.nextInt(MOST_EDGES), bug);
    }
    FakeEdge edge = cluster.edges.get(random.nextInt(MOST_EDGES));
    switch (random.nextInt(calm ? 20 : 27)) {
      case 0 -> endCommand();
      case 1, 2, 3 -> load(NAMES.get(random.nextInt(NAMES.size())));
      case 20 -> cluster.anyCoordinator().kill();
      case 21 -> {
        if (ResizableCluster.runs(edge)) {
          edge.kill();
        }
      }
      case 26 -> cluster.partition();
      case 4, 5, 22, 23, 24, 25 -> cluster.up();
      default -> {}
    }
  }

  private void endCommand() {
    if (command != null && command.process.alive()) {
      killedRuns++;
      command.kill();
    } else if (command != null && command.finished) {
      finishedRuns++;
    }
  }

  /** A user replaces a model, by a plan for the size that some coordinator has now. */
  private void load(String name) {
    FakeReplica at = cluster.anyCoordinator();
    if (!at.alive() || (!load.isDone() && loadingIn.alive())) {
      return;
    }
    ModelSpec spec = ModelSpec.newBuilder().setName(name).setField("int").setCols(2).build();
    Matrix w = Arithmetic.PRIME.random(ResizableCluster.ROWS, 2, random);
    Sample sample = cluster.version(ResizableCluster.planned(spec, at.core.size()), w);
    loadingIn = at.process;
    load =
        at.change(sample, CatalogEdits.put(at.core, sample.model(), OptionalLong.empty()))
            .whenComplete(
                (done, refusal) -> {
                  if (refusal == null) {
                    replaced.add(acknowledged.put(name, w));
                  } else if (String.valueOf(refusal.getMessage()).contains("was planned for")) {
                    overtakenLoads++;
                  }
                });
  }

  /**
   * As a client does, it asks again if the version has changed on the way, or if the coordinator is
   * between two revisions. Any other failure of a request that must succeed fails the test.
   */
  private void ask(FakeReplica at, String name, boolean mustSucceed) {
    FakeProcess life = at.process;
    Sample sample;
    try {
      sample = life.alive() ? cluster.sample(at.core.model(name).version()) : null;
    } catch (Refusal unsure) {
      assertThat(unsure).as("a lost model").hasMessageNotContaining("There is no model");
      sample = null;
    }
    if (sample == null) {
      assertThat(mustSucceed).as("a model that is not served").isFalse();
      return;
    }
    assertThat(replaced.contains(sample.w())).as("a load that was undone").isFalse();
    long[] delays = random.longs(MOST_EDGES, 0, 600 * MILLI).toArray();
    Terms terms =
        Terms.newBuilder().setEmulation(Emulations.of(Setting.PAPER, delays, false)).build();
    watch(at, name, at.users().ask(sample, 1, terms, FakeUsers.LONG_TIMEOUT, false), mustSucceed);
  }

  private void watch(FakeReplica at, String name, Asked asked, boolean mustSucceed) {
    if (!mustSucceed) {
      return;
    }
    if (asked.answer == null) {
      at.process.after(50 * MILLI, () -> watch(at, name, asked, true));
    } else if (asked.answer.hasFailure()) {
      assertThat(asked.answer.getFailure().getMessage())
          .as("a failed request")
          .contains("has been replaced");
      ask(at, name, true);
    }
  }

  private void settle() {
    cluster.up();
    time.runFor(3 * SECOND);
  }

  private void serveEverywhere() {
    for (FakeReplica at : cluster.coordinators) {
      NAMES.forEach(name -> ask(at, name, true));
    }
    cluster.coordinators.forEach(at -> at.users().awaitAnswers(5 * SECOND));
    time.runFor(100 * MILLI);
  }

  /** One more run must finish the job, and the result must outlast a restart. */
  private void finish(int edges) {
    FakeResize last = new FakeResize(cluster, edges, bug);
    time.runUntil(() -> !last.process.alive(), 30 * SECOND);
    assertThat(last.finished).as("a resize that finishes").isTrue();
    assertSpreadOver(edges);
    cluster.crash();
    settle();
    assertSpreadOver(edges);
    serveEverywhere();
  }

  private void assertSpreadOver(int edges) {
    for (FakeReplica at : cluster.coordinators) {
      assertThat(at.core.size()).isEqualTo(edges);
      for (String name : NAMES) {
        assertThat(at.core.model(name).design().edges()).isEqualTo(edges);
      }
    }
    for (int node = 0; node < MOST_EDGES; node++) {
      FakeEdge edge = cluster.edges.get(node);
      assertThat(ResizableCluster.runs(edge)).as("node %d runs", node).isEqualTo(node < edges);
      if (node < edges) {
        assertThat(edge.disk).hasSameSizeAs(NAMES);
      }
    }
  }
}
