package dev.outpace.runtime;

import dev.outpace.coding.BadInputException;
import java.util.regex.Pattern;

/**
 * Edge node 0 is called edge-1, and so on. The coordinators are called coordinator, coordinator-2,
 * and so on.
 */
public final class NodeNames {
  /** The first coordinator, which is the only one unless more are asked for. */
  public static final String COORDINATOR = "coordinator";

  private static final Pattern COORDINATORS = Pattern.compile("coordinator(-([2-9]|[1-9]\\d))?");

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

  /** The name of a coordinator, counted from 0. */
  public static String coordinator(int index) {
    return index == 0 ? COORDINATOR : COORDINATOR + "-" + (index + 1);
  }

  public static boolean isCoordinator(String name) {
    return COORDINATORS.matcher(name).matches();
  }

  /** The inverse of {@link #coordinator}. */
  public static int coordinatorIndex(String name) {
    if (!isCoordinator(name)) {
      throw new BadInputException(
          "'%s' is not a coordinator; they are called coordinator, coordinator-2 and so on."
              .formatted(name));
    }
    return name.equals(COORDINATOR)
        ? 0
        : Integer.parseInt(name.substring(COORDINATOR.length() + 1)) - 1;
  }
}
