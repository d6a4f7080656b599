package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Spelling;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sampled rows of a table, with the questions that several rules ask of them.
 *
 * @param width the usual number of cells in a row
 * @param margin how many empty columns come first
 */
record Grid(List<Cells> rows, char delimiter, int width, int margin) {
  private static final Pattern WHOLE = Pattern.compile("0|[1-9]\\d{0,8}");

  /** The grid of a sample that has at least one value. */
  static Grid of(TableSample sample) {
    Map<Integer, Long> widths =
        sample.rows().stream()
            .filter(Grid::hasValue)
            .collect(Collectors.groupingBy(Cells::size, Collectors.counting()));
    // The most common width; on a tie, the larger.
    int width =
        Collections.max(
                widths.entrySet(),
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .getKey();
    int margin =
        sample.rows().stream()
            .filter(row -> row.size() == width)
            .mapToInt(Grid::leadingEmpties)
            .min()
            .orElse(0);
    return new Grid(sample.rows(), sample.delimiter(), width, margin);
  }

  Cells first() {
    return rows.get(0);
  }

  /** The same grid without its first rows. */
  Grid from(int row) {
    return new Grid(rows.subList(row, rows.size()), delimiter, width, margin);
  }

  /** One column's cells, in the rows of the usual width. */
  List<String> column(int cell) {
    return rows.stream().filter(row -> row.size() == width).map(row -> row.get(cell)).toList();
  }

  /** The cells of this column and those to its right. */
  Stream<String> cellsFrom(int cell) {
    return rows.stream().flatMap(row -> row.sample(cell).stream());
  }

  /** Whether most of the first column is not values; a vocabulary has some numbers too. */
  boolean startsWithText() {
    return width - margin > 1 && most(column(margin), cell -> !Spelling.isValue(cell));
  }

  /** Whether every cell from this column on has a decimal mark. */
  boolean fractionsFrom(int cell) {
    return cellsFrom(cell).allMatch(text -> text.contains(".") || text.contains(","));
  }

  /** Whether the first column is whole numbers in quotes, and nothing else is quoted, as in R. */
  boolean quotesOnlyNames() {
    return rows.stream()
        .allMatch(
            row ->
                row.raw.startsWith("\"")
                    && isWhole(row.get(0))
                    && row.raw.lastIndexOf('"') == row.get(0).length() + 1);
  }

  /** Whether a row above the numbers might be a sentence that the delimiter happens to split. */
  boolean couldBeProse(Cells row) {
    return row.size() == 1 || delimiter == ' ' || row.raw.contains(", ");
  }

  static boolean most(List<String> cells, Predicate<String> test) {
    return 2 * cells.stream().filter(test).count() > cells.size();
  }

  static boolean isWhole(String cell) {
    return WHOLE.matcher(cell).matches();
  }

  /** Whether these are 0, 1, 2, ... or 1, 2, 3, .... */
  static boolean counts(List<String> cells) {
    long start = countsFrom(cells);
    return start == 0 || start == 1;
  }

  /** The first of these cells if they are consecutive whole numbers, or else -1. */
  static long countsFrom(List<String> cells) {
    if (cells.isEmpty() || !isWhole(cells.get(0))) {
      return -1;
    }
    long start = Long.parseLong(cells.get(0));
    return IntStream.range(0, cells.size())
            .allMatch(i -> cells.get(i).equals(Long.toString(start + i)))
        ? start
        : -1;
  }

  static int leadingEmpties(Cells row) {
    int count = 0;
    while (row.get(count).isEmpty()) {
      count++;
    }
    return count;
  }

  static boolean hasValue(Cells row) {
    return row.sample(leadingEmpties(row)).stream()
        .anyMatch(cell -> !cell.isEmpty() && Spelling.isValue(cell));
  }

  static boolean allValues(Cells row, int first) {
    return row.sample(first).stream().allMatch(Spelling::isValue);
  }
}
