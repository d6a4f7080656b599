package dev.outpace.runtime;

import dev.outpace.coding.BadInputException;

/** Node 0 is called edge-1, and so on. */
public final class NodeNames {
  private NodeNames() {}

  public static String of(int node) {
    return "edge-" + (node + 1);
  }

  public static int parse(String name) {
    if (!name.matches("edge-[1-9]\\d{0,5}")) {
      throw new BadInputException(
          "'" + name + "' is not an edge node; they are called edge-1, edge-2 and so on.");
    }
    return Integer.parseInt(name.substring("edge-".length())) - 1;
  }
}
