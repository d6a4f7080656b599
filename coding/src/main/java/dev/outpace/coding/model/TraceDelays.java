package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;
import java.util.Arrays;

/** Measured delays, replayed row by row. */
final class TraceDelays implements Delays {
  private final long[][] nanos;
  private final double scale;

  TraceDelays(double[][] millis, double scale) {
    if (millis.length == 0 || millis[0].length == 0) {
      throw new BadInputException("The trace is empty; give a row a request and a column a node.");
    }
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new BadInputException("The trace's scale is " + scale + "; give a number above 0.");
    }
    this.scale = scale;
    nanos = new long[millis.length][millis[0].length];
    for (int row = 0; row < millis.length; row++) {
      if (millis[row].length != nanos[row].length) {
        throw new BadInputException(
            "Row %s of the trace has %s values but the first has %s; give every node a delay."
                .formatted(row + 1, millis[row].length, nanos[row].length));
      }
      for (int node = 0; node < nanos[row].length; node++) {
        double scaled = millis[row][node] * scale * 1e6;
        if (!(scaled >= 0 && scaled <= RandomDelays.LONGEST_NANOS)) {
          throw new BadInputException(
              "Row %s, column %s of the trace holds %s; give milliseconds, from 0 to a day."
                  .formatted(row + 1, node + 1, millis[row][node]));
        }
        nanos[row][node] = Math.round(scaled);
      }
    }
  }

  int requests() {
    return nanos.length;
  }

  @Override
  public long[] nanos(long seed, long request, int edges) {
    if (edges > nanos[0].length) {
      throw new BadInputException(
          "The trace has %s columns but there are %s edge nodes; add columns or use fewer nodes."
              .formatted(nanos[0].length, edges));
    }
    return Arrays.copyOf(nanos[Math.floorMod(request, nanos.length)], edges);
  }

  @Override
  public boolean independent() {
    return false;
  }

  @Override
  public String spec() {
    return "trace of " + nanos.length + " requests on " + nanos[0].length + " nodes x " + scale;
  }
}
