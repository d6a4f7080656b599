package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.NumberReader;
import dev.outpace.client.files.text.Spelling;
import dev.outpace.client.files.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a trace's file, before anything is known of their meaning.
 *
 * @param numbers reads some columns as they are written, and refuses a cell that is no number
 */
record TraceTable(List<Field> fields, Function<List<Field>, List<double[]>> numbers) {
  /**
   * One column.
   *
   * @param at its place, from 0
   * @param heading null if the file has no header
   * @param cells none if the file is not text
   */
  record Field(int at, @Nullable String heading, List<String> cells) {
    /** The heading without its unit; empty if there is none. */
    String name() {
      return heading == null ? "" : TimeUnits.bare(heading);
    }

    boolean isText() {
      return Grid.most(head(), cell -> !Spelling.isValue(TimeUnits.stripped(cell)));
    }

    /** Enough cells to judge it by. */
    List<String> head() {
      return cells.subList(0, Math.min(cells.size(), 100));
    }

    String label() {
      return "column " + (at + 1) + (name().isEmpty() ? "" : " (" + Input.quote(name()) + ")");
    }
  }

  /** Of a format that holds nothing but numbers. */
  static TraceTable of(Content content) throws IOException {
    double[][] columns = new double[content.shape().cols()][content.shape().rows()];
    content
        .rows()
        .read(
            (row, values) -> {
              for (int col = 0; col < values.length; col++) {
                columns[col][row] = values[col];
              }
              return true;
            });
    return new TraceTable(
        IntStream.range(0, columns.length).mapToObj(at -> new Field(at, null, List.of())).toList(),
        chosen -> chosen.stream().map(field -> columns[field.at()]).toList());
  }

  static TraceTable of(Input input, Text text) throws IOException {
    LayoutFinder finder = new LayoutFinder(input, TableSample.of(input, text));
    Grid body = finder.findBody();
    Cells header = null;
    List<Cells> rows = new ArrayList<>();
    try (TableLines lines = new TableLines(input, text)) {
      for (TableLines.Line line; (line = lines.next()) != null; ) {
        Cells cells = line.with(TimeUnits.joined(line.text())).cells(body.delimiter());
        if (line.number() == finder.headerLine()) {
          header = cells;
        } else if (line.number() >= body.first().line && !line.isComment() && cells.size() > 0) {
          rows.add(cells);
        }
      }
    }
    int width =
        header != null && header.size() <= body.first().written()
            ? Math.max(header.size(), body.width())
            : body.width();
    for (Cells row : rows) {
      if (row.size() > width || row.written() < width) {
        throw input.refuse(
            "has %d cells on line %d (%s), but %d on other lines; give every row the same number, or remove the line",
            row.size(), row.line, Input.quote(row.raw), width);
      }
    }
    List<Field> fields = new ArrayList<>();
    for (int at = 0; at < width; at++) {
      int cell = at;
      String heading = header == null ? null : Column.heading(header, body, cell);
      fields.add(new Field(at, heading, rows.stream().map(row -> row.get(cell)).toList()));
    }
    List<Cells> bare = rows.stream().map(row -> withoutUnits(row, body.delimiter())).toList();
    return new TraceTable(fields, chosen -> read(input, text, bare, body.delimiter(), chosen));
  }

  private static Cells withoutUnits(Cells row, char delimiter) {
    String bare = TimeUnits.stripped(row.raw);
    return bare.equals(row.raw) ? row : new Cells(row.line, bare, delimiter);
  }

  /** The first pass only settles the decimal mark. */
  private static List<double[]> read(
      Input input, Text text, List<Cells> rows, char delimiter, List<Field> chosen) {
    NumberReader first = new NumberReader(input, text, input.options.decimalComma(), true);
    rows.forEach(row -> chosen.forEach(field -> first.read(row, field.at())));
    NumberReader second = new NumberReader(input, text, first.settle(delimiter == ';'), true);
    return chosen.stream()
        .map(field -> rows.stream().mapToDouble(row -> second.read(row, field.at())).toArray())
        .toList();
  }
}
