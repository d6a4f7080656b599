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
    int kind = random.nextInt(4);
    int symbols = (kind == 0 ? (int) batched.batches(edges) : edges) * (1 + random.nextInt(6));
    Layout layout =
        switch (kind) {
          case 0 -> batched;
          case 1 -> new CyclicLayout(random.nextInt(symbols / edges, symbols + 1));
          case 2 -> uneven(edges, symbols, random);
          default -> listed(edges, symbols, random);
        };
    int held = (int) layout.fewestDistinct(edges, symbols, edges);
    long stored =
        IntStream.range(0, edges)
            .mapToLong(node -> layout.queueSymbols(edges, symbols, node))
            .sum();
    int source = 1 + random.nextInt(held);
    StopRule stop =
        new CountsRule(
            random.nextInt(source, held + 1),
            random.nextInt((int) stored + 1),
            random.nextBoolean());
    CodeSpec code = new ReedSolomonSpec(source, symbols);
    return new Design("test", source * 16, edges, code, layout, stop, null);
  }

  private static Layout uneven(int edges, int symbols, Random random) {
    int[] shares = new int[edges];
    random.ints(symbols, 0, edges).forEach(node -> shares[node]++);
    return new UnevenLayout(
        IntStream.of(shares).boxed().toList(),
        IntStream.of(shares).mapToObj(share -> random.nextInt(share, symbols + 1)).toList());
  }

  /** Overlapping ranges with a few symbols out of order, so that groups form and break. */
  private static Layout listed(int edges, int symbols, Random random) {
    int[][] queues = new int[edges][];
    for (int node = 0; node < edges; node++) {
      int first = random.nextInt(symbols);
      int length = random.nextInt(node == 0 ? 1 : 0, symbols + 1);
      int[] queue = IntStream.range(0, length).map(i -> (first + i) % symbols).toArray();
      for (int swaps = length > 0 ? random.nextInt(3) : 0; swaps > 0; swaps--) {
        int other = random.nextInt(length);
        int moved = queue[0];
        queue[0] = queue[other];
        queue[other] = moved;
      }
      queues[node] = queue;
    }
    ListedLayout layout = new ListedLayout(queues);
    for (int node = 0; node < edges; node++) {
      assertThat(layout.assign(edges, symbols).queue(node)).isEqualTo(queues[node]);
    }
    return layout;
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
      int[] done =
          IntStream.range(0, design.edges())
              .map(node -> random.nextInt(design.queueSymbols(node) + 1))
              .toArray();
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
    for (int trial = 0; trial < 600; trial++) {
      Design design = randomDesign(random);
      StoppingSet set = StoppingSet.of(design);
      int fewestFatal = design.edges();
      for (int dead = 0; dead < 1 << design.edges(); dead++) {
        int[] done = new int[design.edges()];
        for (int node = 0; node < done.length; node++) {
          done[node] = (dead >> node & 1) == 0 ? design.queueSymbols(node) : 0;
        }
        if (!set.contains(done)) {
          fewestFatal = Math.min(fewestFatal, Integer.bitCount(dead));
        }
      }
      assertThat(design.toleratedFailures()).isEqualTo(fewestFatal - 1);
    }
  }

  @Test
  void wholeNodesThatHoldTooLittleWaitForMore() {
    StoppingSet set =
        StoppingSet.of(
            new Design(
                "test",
                4,
                4,
                new IdentitySpec(4),
                new ListedLayout(new int[][] {{0, 1}, {1, 0}, {2, 3, 0}, {}}),
                new WholeNodesRule(2),
                null));
    assertThat(set.contains(new int[] {0, 0, 3, 0})).isFalse();
    assertThat(set.contains(new int[] {2, 2, 1, 0})).isFalse();
    assertThat(set.contains(new int[] {2, 2, 2, 0})).isTrue();
    assertThat(set.keptSymbols(new int[] {2, 2, 2, 0})).isEqualTo(4);
  }

  @Test
  void onManyNodesTheWorstCaseIsBoundedFromBelow() {
    int edges = 40;
    int[][] queues = new int[edges][];
    Arrays.setAll(queues, node -> new int[] {node, (node + 1) % edges, (node + 2) % edges});
    Layout listed = new ListedLayout(queues);
    for (int nodes = 1; nodes <= edges; nodes++) {
      assertThat(listed.fewestDistinct(edges, edges, nodes))
          .isBetween((long) nodes, new CyclicLayout(3).fewestDistinct(edges, edges, nodes));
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
