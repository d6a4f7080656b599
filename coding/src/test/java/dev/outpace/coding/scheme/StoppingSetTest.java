package dev.outpace.coding.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the closed forms against counting symbol by symbol. */
class StoppingSetTest {
  private static Design randomDesign(Random random) {
    int edges = 1 + random.nextInt(7);
    CombinatorialLayout batched = new CombinatorialLayout(1 + random.nextInt(edges));
    boolean cyclic = random.nextBoolean();
    int symbols = (cyclic ? edges : (int) batched.batches(edges)) * (1 + random.nextInt(6));
    Layout layout =
        cyclic ? new CyclicLayout(random.nextInt(symbols / edges, symbols + 1)) : batched;
    int source = 1 + random.nextInt(symbols);
    StopRule stop =
        new CountsRule(
            random.nextInt(source, symbols + 1),
            random.nextInt(edges * (int) layout.queueSymbols(edges, symbols, 0) + 1),
            random.nextBoolean());
    CodeSpec code = new ReedSolomonSpec(source, symbols);
    return new Design("test", source * 16, edges, code, layout, stop, null);
  }

  private static int[] diversities(Design design, int[] done) {
    int[] diversity = new int[design.code().symbols()];
    Assignment assignment = Assignment.of(design);
    for (int node = 0; node < done.length; node++) {
      for (int position = 0; position < done[node]; position++) {
        diversity[assignment.queue(node)[position]]++;
      }
    }
    return diversity;
  }

  @Test
  void agreesWithCountingEverySymbol() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      Design design = randomDesign(random);
      CountsRule rule = (CountsRule) design.stop();
      StoppingSet set = StoppingSet.of(design);
      Assignment assignment = Assignment.of(design);
      int[] done = random.ints(design.edges(), 0, design.queueSymbols(0) + 1).toArray();
      int[] diversity = diversities(design, done);
      int[] arrived = IntStream.range(0, diversity.length).filter(s -> diversity[s] > 0).toArray();

      assertThat(set.distinct(done)).isEqualTo(arrived.length);
      assertThat(set.contains(done))
          .isEqualTo(arrived.length >= rule.distinct() && IntStream.of(done).sum() >= rule.total());
      assertThat(assignment.symbols(set.all(done))).containsExactlyInAnyOrder(arrived);
      for (List<Run> runs : List.of(set.all(done), set.keep(done))) {
        assertThat(runs).allMatch(run -> run.from() + run.count() <= done[run.node()]);
      }

      int[] kept = assignment.symbols(set.keep(done));
      int[] ranked = IntStream.of(arrived).map(s -> diversity[s]).sorted().toArray();
      int dropped = rule.discardExtra() ? Math.max(0, ranked.length - rule.distinct()) : 0;
      int[] best = Arrays.copyOfRange(ranked, dropped, ranked.length);
      assertThat(kept).doesNotHaveDuplicates().hasSize(set.keptSymbols(done));
      assertThat(set.erasedSource(done))
          .isEqualTo(
              IntStream.range(0, design.code().sourceSymbols())
                  .filter(s -> diversity[s] == 0)
                  .count());
      assertThat(IntStream.of(kept).map(s -> diversity[s]).sorted().toArray()).isEqualTo(best);
      assertThat(set.transmissions(DecodeSite.USER, done, 3))
          .isCloseTo(
              IntStream.of(best).mapToDouble(m -> 16.0 / Math.min(m, 3)).sum(), within(1e-9));

      for (int node = 0; node < done.length; node++) {
        assertThat(set.holdsMissing(node, done))
            .isEqualTo(IntStream.of(assignment.queue(node)).anyMatch(s -> diversity[s] == 0));
      }
    }
  }

  @Test
  void toleratedFailuresIsTheWorstCaseOverAllSubsets() {
    Random random = new Random(2);
    for (int trial = 0; trial < 200; trial++) {
      Design design = randomDesign(random);
      StoppingSet set = StoppingSet.of(design);
      int fewestFatal = design.edges();
      for (int dead = 0; dead < 1 << design.edges(); dead++) {
        int[] done = new int[design.edges()];
        for (int node = 0; node < done.length; node++) {
          done[node] = (dead >> node & 1) == 0 ? design.queueSymbols(0) : 0;
        }
        if (!set.contains(done)) {
          fewestFatal = Math.min(fewestFatal, Integer.bitCount(dead));
        }
      }
      assertThat(design.toleratedFailures()).isEqualTo(fewestFatal - 1);
    }
  }

  @Test
  void wholeNodesIgnoresPartialResultsOnceMet() {
    StoppingSet set =
        StoppingSet.of(
            new Design(
                "test",
                20,
                5,
                new IdentitySpec(20),
                new CombinatorialLayout(3),
                new WholeNodesRule(3),
                null));
    int[] met = {12, 5, 12, 0, 12};
    assertThat(set.contains(met)).isTrue();
    assertThat(set.keep(met)).noneMatch(run -> run.node() == 1);
    // g(1), g(2) and g(3) of the paper's appendix are 6, 12 and 2.
    assertThat(set.transmissions(DecodeSite.USER, met, 10))
        .isCloseTo(6 + 12 / 2.0 + 2 / 3.0, within(1e-9));
    assertThat(set.transmissions(DecodeSite.EDGE, met, 10)).isEqualTo(20 / 3.0);
    assertThat(set.transmissions(DecodeSite.EDGE, met, 2)).isEqualTo(10);

    int[] unmet = {12, 5, 12, 0, 11};
    assertThat(set.contains(unmet)).isFalse();
    assertThat(set.transmissions(DecodeSite.EDGE, unmet, 10)).isEqualTo(5);
    assertThat(set.transmissions(DecodeSite.EDGE, new int[5], 10)).isEqualTo(20);
    assertThat(set.keep(new int[5])).isEmpty();
  }
}
