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
    checkLayout(layout, edges, code.symbols());
    long queue = layout.queueSymbols(edges, code.symbols());
    within("stored rows", queue * code.symbolRows() * edges, 1, Integer.MAX_VALUE);
    if (stop instanceof StopRule.Counts counts) {
      within(
          "distinct symbols to stop at", counts.distinct(), code.sourceSymbols(), code.symbols());
      within("symbols in all to stop at", counts.total(), 0, queue * edges);
    } else if (stop instanceof StopRule.WholeNodes whole) {
      within("nodes to wait for", whole.nodes(), 1, edges);
      within(
          "symbols on the nodes it waits for",
          layout.fewestDistinct(edges, code.symbols(), whole.nodes()),
          code.sourceSymbols(),
          code.symbols());
    }
    if (hedge != null) {
      within("symbols before the hedge", hedge.ownSymbols(), 1, queue);
      within("nanoseconds before the hedge", hedge.afterNanos(), 0, Long.MAX_VALUE / 4);
    }
  }

  private static void checkCode(CodeSpec code, int rows) {
    long sourceRows = (long) code.sourceSymbols() * code.symbolRows();
    // The slack covers padding to whole symbols, nodes and batches.
    within("source rows with padding", sourceRows, rows, 2L * rows + (1 << 21));
  }

  private static void checkLayout(Layout layout, int edges, int symbols) {
    if (layout instanceof Layout.Cyclic cyclic) {
      multiple("coded symbols", symbols, edges);
      within("symbols in a queue", cyclic.queueSymbols(), symbols / edges, symbols);
    } else if (layout instanceof Layout.Combinatorial combinatorial) {
      within("copies", combinatorial.copies(), 1, edges);
      long batches = combinatorial.batches(edges);
      within("batches", batches, 1, Layout.Combinatorial.MAX_BATCHES);
      multiple("coded symbols", symbols, batches);
    }
  }

  private static void within(String what, long value, long least, long most) {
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

  private static void multiple(String what, long value, long unit) {
    if (value % unit != 0) {
      throw new BadInputException(
          "The design has " + value + " " + what + "; it needs a multiple of " + unit + ".");
    }
  }
}
