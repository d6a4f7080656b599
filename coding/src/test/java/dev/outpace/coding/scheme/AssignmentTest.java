package dev.outpace.coding.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.lt.LtSpec;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class AssignmentTest {
  private static Assignment twentyRowsOnFiveNodes(Layout layout) {
    CodeSpec code = new LtSpec(15, 20, 3, 0.1, 1);
    return Assignment.of(
        new Design("test", 15, 5, code, layout, new CountsRule(15, 15, false), null));
  }

  /** The paper counts rows from 1. */
  private static int[] column(Assignment assignment, int node) {
    return Arrays.stream(assignment.queue(node)).map(symbol -> symbol + 1).toArray();
  }

  @Test
  void combinatorialIsThePapersFirstExample() {
    Assignment a = twentyRowsOnFiveNodes(new CombinatorialLayout(3));
    assertThat(column(a, 0)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    assertThat(column(a, 1)).containsExactly(1, 2, 3, 4, 5, 6, 13, 14, 15, 16, 17, 18);
    assertThat(column(a, 2)).containsExactly(1, 2, 7, 8, 9, 10, 13, 14, 15, 16, 19, 20);
    assertThat(column(a, 3)).containsExactly(3, 4, 7, 8, 11, 12, 13, 14, 17, 18, 19, 20);
    assertThat(column(a, 4)).containsExactly(5, 6, 9, 10, 11, 12, 15, 16, 17, 18, 19, 20);
  }

  @Test
  void cyclicIsThePapersSecondExample() {
    Assignment a = twentyRowsOnFiveNodes(new CyclicLayout(10));
    assertThat(column(a, 0)).containsExactly(1, 6, 11, 16, 2, 7, 12, 17, 3, 8);
    assertThat(column(a, 1)).containsExactly(2, 7, 12, 17, 3, 8, 13, 18, 4, 9);
    assertThat(column(a, 2)).containsExactly(3, 8, 13, 18, 4, 9, 14, 19, 5, 10);
    assertThat(column(a, 3)).containsExactly(4, 9, 14, 19, 5, 10, 15, 20, 1, 6);
    assertThat(column(a, 4)).containsExactly(5, 10, 15, 20, 1, 6, 11, 16, 2, 7);
  }

  @Test
  void runsGiveTheirSymbolsInOrder() {
    Assignment a = twentyRowsOnFiveNodes(new CyclicLayout(10));
    assertThat(a.symbols(List.of(new Run(4, 3, 2), new Run(0, 0, 1)))).containsExactly(19, 0, 0);
  }
}
