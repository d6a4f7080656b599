package dev.outpace.client.files.table;

import dev.outpace.client.files.input.ReadSettings;
import dev.outpace.client.files.text.Cells;
import java.util.List;
import java.util.Objects;

/** The first row that holds numbers, as a {@link HeaderRule} sees it. */
final class TopRow {
  final Cells row;

  /** The rows below it. */
  final Grid rest;

  /** Its first cell. */
  final String corner;

  /** Whether the rows have names. */
  final boolean named;

  /** Its cells above the values. */
  final List<String> cells;

  /** The first of those cells if they are consecutive whole numbers, or else -1. */
  final long start;

  private final int firstValue;

  TopRow(Grid body, ReadSettings options) {
    row = body.first();
    rest = body.from(1);
    corner = row.get(body.margin());
    boolean hasNames = options.rowNames() != null ? options.rowNames() : rest.startsWithText();
    int names = Objects.requireNonNullElse(options.indexColumns(), hasNames ? 1 : 0);
    named = names > 0;
    firstValue = body.margin() + names;
    cells = row.sample(!named && corner.isEmpty() ? firstValue + 1 : firstValue);
    start = Grid.countsFrom(cells);
  }

  List<String> firstColumn() {
    return rest.column(rest.margin());
  }

  boolean aboveFractions() {
    return rest.fractionsFrom(firstValue);
  }

  /** Whether the row, or the next, will be refused as values whatever this one is. */
  boolean isIrregular() {
    return row.size() != rest.width()
        || !Grid.allValues(rest.first(), Math.max(firstValue, rest.margin() + 1));
  }
}
