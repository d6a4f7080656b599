package dev.outpace.coding.scheme;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import org.junit.jupiter.api.Test;

class DesignTest {
  private static final CodeSpec PLAIN = new CodeSpec.Identity(100);
  private static final Layout TWICE = new Layout.Cyclic(40);
  private static final StopRule ALL = new StopRule.Counts(100, 100, false);

  private static void refused(String why, int edges, CodeSpec code, Layout layout, StopRule stop) {
    assertThatThrownBy(() -> new Design("test", 100, edges, code, layout, stop, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(why);
  }

  @Test
  void refusesSizesThatDoNotFit() {
    refused("0 edge nodes", 0, PLAIN, TWICE, ALL);
    refused("multiple of 3", 3, PLAIN, TWICE, ALL);
    refused("95 source rows", 5, new CodeSpec.Identity(95), TWICE, ALL);
    refused("19 symbols in a queue", 5, PLAIN, new Layout.Cyclic(19), ALL);
    refused("101 symbols in a queue", 5, PLAIN, new Layout.Cyclic(101), ALL);
    refused("batches", 50, PLAIN, new Layout.Combinatorial(25), ALL);
    refused("source rows", 5, new CodeSpec.Identity(200_000_000), TWICE, ALL);
  }

  @Test
  void refusesRulesThatCannotBeMetOrCannotDecode() {
    refused("99 distinct", 5, PLAIN, TWICE, new StopRule.Counts(99, 100, false));
    refused("101 distinct", 5, PLAIN, TWICE, new StopRule.Counts(101, 101, false));
    refused("201 symbols in all", 5, PLAIN, TWICE, new StopRule.Counts(100, 201, false));
    refused("6 nodes", 5, PLAIN, TWICE, new StopRule.WholeNodes(6));
    refused("90 symbols on", 5, PLAIN, new Layout.Combinatorial(2), new StopRule.WholeNodes(3));
  }

  @Test
  void refusesAHedgeBeyondTheQueue() {
    assertThatThrownBy(() -> new Design("test", 100, 5, PLAIN, TWICE, ALL, new Hedge(41, 0)))
        .hasMessageContaining("41 symbols before the hedge");
  }
}
