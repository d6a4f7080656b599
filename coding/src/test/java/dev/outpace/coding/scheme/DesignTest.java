package dev.outpace.coding.scheme;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import org.junit.jupiter.api.Test;

class DesignTest {
  private static final CodeSpec PLAIN = new IdentitySpec(100);
  private static final Layout TWICE = new CyclicLayout(40);
  private static final StopRule ALL = new CountsRule(100, 100, false);

  private static void refused(String why, int edges, CodeSpec code, Layout layout, StopRule stop) {
    assertThatThrownBy(() -> new Design("test", 100, edges, code, layout, stop, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(why);
  }

  @Test
  void refusesSizesThatDoNotFit() {
    refused("0 edge nodes", 0, PLAIN, TWICE, ALL);
    refused("multiple of 3", 3, PLAIN, TWICE, ALL);
    refused("95 source rows", 5, new IdentitySpec(95), TWICE, ALL);
    refused("19 symbols in a queue", 5, PLAIN, new CyclicLayout(19), ALL);
    refused("101 symbols in a queue", 5, PLAIN, new CyclicLayout(101), ALL);
    refused("batches", 50, PLAIN, new CombinatorialLayout(25), ALL);
    refused("source rows", 5, new IdentitySpec(200_000_000), TWICE, ALL);
  }

  @Test
  void refusesRulesThatCannotBeMetOrCannotDecode() {
    refused("99 distinct", 5, PLAIN, TWICE, new CountsRule(99, 100, false));
    refused("101 distinct", 5, PLAIN, TWICE, new CountsRule(101, 101, false));
    refused("201 symbols in all", 5, PLAIN, TWICE, new CountsRule(100, 201, false));
    refused("6 nodes", 5, PLAIN, TWICE, new WholeNodesRule(6));
  }

  @Test
  void refusesAHedgeBeyondTheQueue() {
    assertThatThrownBy(() -> new Design("test", 100, 5, PLAIN, TWICE, ALL, new Hedge(41, 0)))
        .hasMessageContaining("41 symbols before the hedge");
  }
}
