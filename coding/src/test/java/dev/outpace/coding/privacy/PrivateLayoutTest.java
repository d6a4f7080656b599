package dev.outpace.coding.privacy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.CombinatorialLayout;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.DesignParts;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.ListedLayout;
import dev.outpace.coding.scheme.Run;
import dev.outpace.coding.scheme.Schedule;
import dev.outpace.coding.scheme.StoppingSet;
import dev.outpace.coding.scheme.WrappedLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The stopping set of a private design, against counting every symbol's copies. */
class PrivateLayoutTest {
  private final Random random = new Random(1);

  private Schedule any(int edges) {
    CombinatorialLayout everySet = new CombinatorialLayout(2 + random.nextInt(2));
    int kind = random.nextInt(4);
    int symbols = (kind == 0 ? (int) everySet.batches(edges) : edges) * (1 + random.nextInt(4));
    Layout queues =
        switch (kind) {
          case 0 -> everySet;
          case 1 -> new CyclicLayout(random.nextInt(symbols / edges, symbols + 1));
          case 2 -> new WrappedLayout(random.ints(edges, symbols / 2, symbols).boxed().toList());
          default ->
              new ListedLayout(
                  IntStream.range(0, edges)
                      .mapToObj(node -> random.ints(symbols, 0, symbols).distinct().toArray())
                      .toArray(int[][]::new));
        };
    Layout layout = new PrivateLayout(queues, 1 + random.nextInt(2));
    return new Schedule(1, edges, 1, symbols, 1, layout, new CountsRule(1, 1, false), null);
  }

  private static int[] usable(Schedule schedule, int[][] queues, int[] done) {
    int[] copies = new int[schedule.symbols()];
    for (int node = 0; node < done.length; node++) {
      for (int position = 0; position < done[node]; position++) {
        copies[queues[node][position]]++;
      }
    }
    int z = schedule.layout().privacy();
    return IntStream.range(0, copies.length).filter(symbol -> copies[symbol] > z).toArray();
  }

  private static int[][] queues(Assignment assignment) {
    return IntStream.range(0, assignment.edges()).mapToObj(assignment::queue).toArray(int[][]::new);
  }

  @Test
  void aSymbolArrivesWithItsCopyNumberZPlusOne() {
    for (int trial = 0; trial < 500; trial++) {
      Schedule schedule = any(3 + random.nextInt(4));
      Assignment assignment = schedule.layout().assign(schedule.edges(), schedule.symbols());
      int[][] queues = queues(assignment);
      int[] done = Arrays.stream(queues).mapToInt(q -> random.nextInt(q.length + 1)).toArray();
      int[] usable = usable(schedule, queues, done);
      StoppingSet set = StoppingSet.of(schedule);

      assertThat(set.distinct(done)).isEqualTo(usable.length);
      int[] chosen = assignment.symbols(set.all(done));
      assertThat(chosen).containsExactlyInAnyOrder(usable);
      List<Run> firstCopies = new ArrayList<>();
      for (List<Run> copies : set.copies(set.all(done), done)) {
        firstCopies.add(copies.get(0));
        assertThat(copies.stream().map(Run::node).distinct()).hasSize(assignment.copiesNeeded());
        for (Run copy : copies) {
          assertThat(copy.from() + copy.count()).isLessThanOrEqualTo(done[copy.node()]);
          assertThat(assignment.symbols(List.of(copy)))
              .isEqualTo(assignment.symbols(copies.subList(0, 1)));
        }
      }
      assertThat(assignment.symbols(firstCopies)).isEqualTo(chosen);
      assertThat(set.holdsMissing(0, done))
          .isEqualTo(
              IntStream.of(queues[0])
                  .skip(done[0])
                  .anyMatch(s -> Arrays.binarySearch(usable, s) < 0));
    }
  }

  /** On twelve nodes there are too many sets to try, and the answer is a bound. */
  @Test
  void whatSurvivorsHoldIsNeverOverstated() {
    for (int trial = 0; trial < 60; trial++) {
      int edges = trial % 6 == 0 ? 12 : 3 + random.nextInt(4);
      int nodes = edges == 12 ? 6 + random.nextInt(3) : 1 + random.nextInt(edges);
      Schedule schedule = any(edges);
      int[][] queues = queues(schedule.layout().assign(edges, schedule.symbols()));
      int fewest = Integer.MAX_VALUE;
      for (int alive = 0; alive < 1 << edges; alive++) {
        if (Integer.bitCount(alive) == nodes) {
          int[] done = new int[edges];
          for (int node = 0; node < edges; node++) {
            done[node] = (alive >> node & 1) * queues[node].length;
          }
          fewest = Math.min(fewest, usable(schedule, queues, done).length);
        }
      }
      assertThat(schedule.layout().fewestDistinct(edges, schedule.symbols(), nodes))
          .isBetween(edges == 12 ? 0L : fewest, (long) fewest);
    }
  }

  @Test
  void itIsStoredAsAKindThatAReaderOfPlainLayoutsRefuses() {
    Layout layout = new PrivateLayout(new CyclicLayout(6), 2);
    assertThat(PrivateLayout.read(layout.store())).isEqualTo(layout);
    assertThatThrownBy(() -> DesignParts.LAYOUTS.read(layout.store()))
        .hasMessageContaining("'private-cyclic'");
  }
}
