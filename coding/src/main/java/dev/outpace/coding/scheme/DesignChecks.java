package dev.outpace.coding.scheme;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Whether the parts of a {@link Design} fit together. Nothing is allocated by their sizes. */
final class DesignChecks {
  private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9-]{0,39}");

  private DesignChecks() {}

  static void check(
      String scheme,
      int rows,
      int edges,
      CodeSpec code,
      Layout layout,
      StopRule stop,
      @Nullable Hedge hedge) {
    if (!NAME.matcher(scheme).matches()) {
      throw new BadInputException(
          "A design's scheme name must be 1 to 40 lower-case letters, digits and hyphens.");
    }
    within("rows", rows, 1, Design.MAX_ROWS);
    within("edge nodes", edges, 1, Design.MAX_EDGES);
    checkCode(code, rows);
    layout.check(edges, code.symbols());
    Schedule schedule =
        new Schedule(
            rows,
            edges,
            code.sourceSymbols(),
            code.symbols(),
            code.symbolRows(),
            layout,
            stop,
            hedge);
    within("stored rows", schedule.storedSymbols() * code.symbolRows(), 1, Integer.MAX_VALUE);
    within(
        "distinct symbols on its nodes",
        schedule.fewestDistinct(edges),
        code.sourceSymbols(),
        code.symbols());
    stop.check(schedule);
    if (hedge != null) {
      within(
          "symbols before the hedge",
          hedge.ownSymbols(),
          1,
          schedule.longestQueueRows() / code.symbolRows());
      within("nanoseconds before the hedge", hedge.afterNanos(), 0, Long.MAX_VALUE / 4);
    }
  }

  private static void checkCode(CodeSpec code, int rows) {
    long sourceRows = (long) code.sourceSymbols() * code.symbolRows();
    // The slack covers padding to whole symbols, nodes and batches.
    within("source rows with padding", sourceRows, rows, 2L * rows + (1 << 21));
  }

  static void within(String what, long value, long least, long most) {
    if (value < least || value > most) {
      throw new BadInputException(
          "The design has "
              + value
              + " "
              + what
              + "; it needs from "
              + least
              + " to "
              + most
              + ".");
    }
  }

  static void multiple(String what, long value, long unit) {
    if (value % unit != 0) {
      throw new BadInputException(
          "The design has " + value + " " + what + "; it needs a multiple of " + unit + ".");
    }
  }
}
