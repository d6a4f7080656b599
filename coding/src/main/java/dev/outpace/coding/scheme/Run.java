package dev.outpace.coding.scheme;

import java.util.List;

/** {@code count} consecutive symbols from position {@code from} in the queue of one node. */
public record Run(int node, int from, int count) {
  /** The symbols in all these runs. */
  public static int symbols(List<Run> runs) {
    int symbols = 0;
    for (Run run : runs) {
      symbols += run.count();
    }
    return symbols;
  }
}
