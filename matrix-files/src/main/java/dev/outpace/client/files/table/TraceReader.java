package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.ReadSettings;
import dev.outpace.client.files.table.TraceTable.Field;
import dev.outpace.client.files.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads recorded delays: finds each node's values, and turns them into milliseconds. */
public final class TraceReader {
  private final Input input;
  private final TraceTable table;

  private TraceReader(Input input, TraceTable table) {
    this.input = input;
    this.table = table;
  }

  public static DelayTrace read(Input input, Text text) throws IOException {
    return new TraceReader(input, TraceTable.of(input, text)).trace();
  }

  /** Of a matrix in any other format. */
  public static DelayTrace read(Content matrix) throws IOException {
    return new TraceReader(matrix.source(), TraceTable.of(matrix)).trace();
  }

  private DelayTrace trace() {
    TraceColumns columns = new TraceColumns(input, table);
    Optional<List<Field>> given = given(columns);
    List<Field> chosen = given.orElseGet(columns::found);
    if (given.isEmpty()) {
      refuseSummaryRow();
    }
    List<double[]> values = new ArrayList<>(table.numbers().apply(chosen));
    double[] units = headingUnits(chosen);
    for (int col = 0; col < units.length; col++) {
      values.set(col, millis(chosen.get(col), values.get(col), units[col]));
    }
    // Several columns that the user names are the nodes, whatever else the rows say.
    Optional<Field> names =
        columns
            .nodeNames()
            .filter(field -> !chosen.contains(field) && (given.isEmpty() || chosen.size() == 1));
    Map<String, double[]> nodes = names.isPresent() ? byRow(names.get(), chosen, values) : Map.of();
    List<double[]> delays = names.isPresent() ? List.copyOf(nodes.values()) : values;
    double[][] millis = new double[delays.get(0).length][delays.size()];
    for (int row = 0; row < millis.length; row++) {
      for (int node = 0; node < delays.size(); node++) {
        millis[row][node] = delays.get(node)[row];
      }
    }
    return new DelayTrace(
        millis,
        names.isPresent()
            ? List.copyOf(nodes.keySet())
            : chosen.stream().map(Field::label).toList(),
        given.isPresent()
            || chosen.size() < table.fields().size()
            || chosen.get(0).heading() != null,
        units[0],
        input.notices().stream().distinct().toList());
  }

  /** The columns that flags leave no doubt about. */
  private Optional<List<Field>> given(TraceColumns columns) {
    ReadSettings options = input.options;
    if (options.traceColumns() != null) {
      return Optional.of(columns.named(options.traceColumns()));
    } else if (options.indexColumns() == null && options.rowNames() == null) {
      return Optional.empty();
    }
    int skipped =
        Objects.requireNonNullElse(
            options.indexColumns(), Boolean.TRUE.equals(options.rowNames()) ? 1 : 0);
    return Optional.of(columns.named((skipped + 1) + "-" + table.fields().size()));
  }

  private void refuseSummaryRow() {
    for (Field field : table.fields()) {
      List<String> cells = field.cells();
      String last = cells.isEmpty() ? "" : cells.get(cells.size() - 1);
      if (cells.size() > 1 && TraceNames.isAFigure(last) && !last.equals(cells.get(0))) {
        throw input.refuse(
            "ends in the row %s, which could sum up the others; remove it", Input.quote(last));
      }
    }
  }

  /** A unit that merely ends a heading counts only if every heading has one. */
  private double[] headingUnits(List<Field> chosen) {
    List<String> headings =
        chosen.stream().map(field -> Objects.requireNonNullElse(field.heading(), "")).toList();
    if (headings.stream().allMatch(heading -> TimeUnits.ofHeading(heading) != TimeUnits.NONE)) {
      return headings.stream().mapToDouble(TimeUnits::ofHeading).toArray();
    }
    for (String heading : headings) {
      if (TimeUnits.inBrackets(heading) != TimeUnits.NONE && TimeUnits.inBrackets(heading) != 1) {
        throw input.refuse(
            "has a unit in the heading %s, and none in another; give each its unit, or choose the columns with --trace-columns",
            Input.quote(heading));
      }
    }
    return headings.stream().mapToDouble(heading -> 1).toArray();
  }

  /** A cell's own unit wins over its heading's. */
  private double[] millis(Field field, double[] values, double headingUnit) {
    double[] units = field.cells().stream().mapToDouble(TimeUnits::ofCell).toArray();
    boolean mixed =
        IntStream.range(0, units.length)
            .anyMatch(row -> units[row] != TimeUnits.NONE && units[row] != headingUnit);
    double[] millis = new double[values.length];
    for (int row = 0; row < millis.length; row++) {
      boolean own = row < units.length && units[row] != TimeUnits.NONE;
      if (mixed && !own && values[row] != 0) {
        throw input.refuse(
            "has %s in %s, where other cells have a unit; give it one",
            Input.quote(field.cells().get(row)), field.label());
      }
      millis[row] = values[row] * (own ? units[row] : headingUnit);
    }
    return millis;
  }

  /** The delays of each node that a column names: along its one row, or down its many. */
  private Map<String, double[]> byRow(Field names, List<Field> chosen, List<double[]> values) {
    Map<String, List<Integer>> rows = new LinkedHashMap<>();
    for (int row = 0; row < names.cells().size(); row++) {
      rows.computeIfAbsent(names.cells().get(row), name -> new ArrayList<>()).add(row);
    }
    Map<String, double[]> nodes = new LinkedHashMap<>();
    int each = rows.values().iterator().next().size();
    rows.forEach(
        (name, own) -> {
          if (own.size() > 1 && chosen.size() > 1) {
            throw input.refuse(
                "names a node in each row, and has several columns of numbers; choose that of the delays, as in %s",
                TraceColumns.flag(chosen.subList(chosen.size() - 1, chosen.size())));
          } else if (own.size() != each) {
            throw input.refuse(
                "has %d rows for the node %s and %d for the first; give every node as many, or give each a column and list those in --trace-columns",
                own.size(), Input.quote(name), each);
          }
          nodes.put(
              (each == 1 ? "the row " : "the rows ") + Input.quote(name),
              own.stream()
                  .flatMapToDouble(row -> values.stream().mapToDouble(column -> column[row]))
                  .toArray());
        });
    return nodes;
  }
}
