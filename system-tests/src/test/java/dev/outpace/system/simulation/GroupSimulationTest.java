package dev.outpace.system.simulation;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.system.simulation.FakePeerLinks.Tamperer;
import dev.outpace.v1.FromEdge;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Several real coordinator cores and their nodes over a fake network; see {@link Seeds}. */
class GroupSimulationTest {
  private static final Map<String, Double> LEAST_PER_SEED =
      Map.ofEntries(
          entry("answers", 3.0),
          entry("acknowledged", 2.0),
          entry("refused", 0.1),
          entry("undecided", 0.2),
          entry("set aside", 0.01),
          entry("WIPE", 0.1),
          entry("RESTORE", 0.1),
          entry("DAMAGED_MODEL", 0.1),
          entry("DAMAGED_CATALOG", 0.05),
          entry("GOING_ALONE", 0.3),
          entry("REJOINING", 0.1));

  @Test
  void noAnswerIsStaleNoModelIsLostAndHealingBringsAgreement() {
    holdToThePromises(Seeds.chosen(120));
  }

  @Tag("slow")
  @Test
  void thePromisesHoldForManyMoreSeeds() {
    holdToThePromises(LongStream.range(1000, 3000).toArray());
  }

  private static void holdToThePromises(long[] seeds) {
    Map<String, Long> totals = new ConcurrentHashMap<>();
    SortedMap<Long, AssertionError> failures = new ConcurrentSkipListMap<>();
    LongStream.of(seeds)
        .parallel()
        .forEach(
            seed -> {
              try {
                run(seed, group -> {})
                    .counts()
                    .forEach((what, count) -> totals.merge(what, count, Long::sum));
              } catch (AssertionError e) {
                failures.put(seed, e);
              }
            });
    if (!failures.isEmpty()) {
      throw new AssertionError(
          "These seeds failed: " + failures.keySet(), failures.get(failures.firstKey()));
    }
    if (!Seeds.replaying()) {
      // Faults that never bit would prove nothing.
      assertThat(totals.keySet()).containsExactlyInAnyOrderElementsOf(LEAST_PER_SEED.keySet());
      LEAST_PER_SEED.forEach(
          (what, least) ->
              assertThat(totals.get(what).doubleValue())
                  .as(what)
                  .isGreaterThan(least * seeds.length));
    }
  }

  @Test
  void aSeedReplaysExactly() {
    assertThat(fingerprint(7)).isEqualTo(fingerprint(7)).isNotEqualTo(fingerprint(8));
  }

  private static long fingerprint(long seed) {
    return run(seed, group -> {}).group.time.fingerprint();
  }

  @Tag("slow")
  @Test
  void catchesAnUnknownModelWhenTheWriterTakesTheOthersAgreementForGranted() {
    Tamperer agreeing =
        (state, receiver) ->
            receiver.index == 0
                    && state.getRevision().getId().getNumber() > 0
                    && state.getRevision().getId().getNumber() <= receiver.folder.disk.number()
                ? state.toBuilder()
                    .setRevision(receiver.folder.disk.catalog())
                    .setMoving(false)
                    .build()
                : state;
    assertCaught("a lost model", group -> group.links.tamperer = agreeing);
  }

  @Test
  void catchesADeletedFileWhenOneInDoubtIsNotSetAside() {
    assertCaught(
        "a deleted file",
        group -> group.replicas.forEach(replica -> replica.folder.deletesInDoubt = true));
  }

  @Test
  void catchesALostModelWhenAWipedWriterTakesTheClusterForNew() {
    Tamperer blank =
        (state, receiver) ->
            receiver.index == 0 && receiver.folder.disk.number() <= 1
                ? state.toBuilder()
                    .setRevision(receiver.folder.disk.catalog())
                    .clearMoving()
                    .build()
                : state;
    assertCaught("a lost model", group -> group.links.tamperer = blank);
  }

  @Tag("slow")
  @Test
  void catchesAStaleReadWhenNoNodeTellsWhatItHasWitnessed() {
    UnaryOperator<FromEdge> reticent =
        frame ->
            frame.hasReport()
                ? frame.toBuilder()
                    .setReport(frame.getReport().toBuilder().clearWitnessed())
                    .build()
                : frame;
    assertCaught("a stale read", group -> group.edges.forEach(edge -> edge.plantedBug = reticent));
  }

  /** The rarest of these ends comes once in about 500 seeds. */
  private static void assertCaught(String how, Consumer<FakeGroup> plant) {
    assertThat(LongStream.range(0, 5000).parallel().anyMatch(seed -> failsWith(how, seed, plant)))
        .as("some seed that ends in %s", how)
        .isTrue();
  }

  private static boolean failsWith(String how, long seed, Consumer<FakeGroup> plant) {
    try {
      run(seed, plant);
      return false;
    } catch (AssertionError e) {
      return String.valueOf(e.getCause().getMessage()).contains(how);
    }
  }

  private static GroupScenario run(long seed, Consumer<FakeGroup> plant) {
    return Seeds.run(
        seed,
        unused -> {
          GroupScenario scenario = new GroupScenario(seed);
          plant.accept(scenario.group);
          return scenario.run();
        });
  }
}
