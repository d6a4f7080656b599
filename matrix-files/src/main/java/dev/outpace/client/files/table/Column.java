package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column with no values to its left, as a {@link ColumnRule} sees it. */
final class Column {
  /** The columns to the right that are compared with this one. */
  private static final int NEIGHBOURS = 4;

  private static final Pattern PLAIN = Pattern.compile("-?\\d++(?:\\.\\d*+)?(?:[eE][+-]?\\d++)?");

  final Grid body;
  final @Nullable Cells header;

  /** Its place in a row, from 0. */
  final int at;

  final List<String> cells;

  Column(Grid body, @Nullable Cells header, int at) {
    this.body = body;
    this.header = header;
    this.at = at;
    this.cells = body.column(at);
  }

  Column next() {
    return new Column(body, header, at + 1);
  }

  boolean isFirst() {
    return at == body.margin();
  }

  boolean isLast() {
    return at >= body.width() - 1;
  }

  /** Whether the header lacks the cell above the row names, as R's does. */
  boolean hasShortHeader() {
    return header != null && header.size() == body.width() - 1;
  }

  /** The text above it, or nothing. */
  String heading() {
    return heading(at);
  }

  String heading(int cell) {
    return header == null ? "" : heading(header, body, cell);
  }

  static String heading(Cells header, Grid body, int cell) {
    int place = header.size() == body.width() - 1 ? cell - 1 : cell;
    return place < 0 ? "" : header.get(place);
  }

  /** Whether the header is empty up to and including this column. */
  boolean belowEmptyCorner() {
    return header != null && Grid.leadingEmpties(header) > at;
  }

  boolean isText() {
    return Grid.most(cells, cell -> !Spelling.isValue(cell));
  }

  /** Whether its heading and the next are of one series, which makes it a column like the next. */
  boolean startsASeries() {
    return header != null && Names.ofOneSeries(heading(), heading(at + 1));
  }

  /** Whether the columns to its right have headings of one series. */
  boolean precedesASeries() {
    return header != null
        && at + 2 < body.width()
        && Names.ofOneSeries(heading(at + 1), heading(at + 2));
  }

  /** Whether it rises from each row to the next, and the columns to its right do not all do so. */
  boolean risesAlone() {
    return rises(cells)
        && !IntStream.range(at + 1, Math.min(body.width(), at + 1 + NEIGHBOURS))
            .allMatch(cell -> rises(body.column(cell)));
  }

  boolean hasEqualSteps() {
    double[] steps = steps(cells);
    return Arrays.stream(steps).allMatch(step -> Math.abs(step - steps[0]) <= 1e-6 * steps[0]);
  }

  private static boolean rises(List<String> cells) {
    return Arrays.stream(steps(cells)).allMatch(step -> step > 0);
  }

  /** The differences from row to row; NaN beside a cell that is not a plain number. */
  private static double[] steps(List<String> cells) {
    double[] values =
        cells.stream()
            .map(cell -> cell.replace(',', '.'))
            .mapToDouble(
                cell -> PLAIN.matcher(cell).matches() ? Double.parseDouble(cell) : Double.NaN)
            .toArray();
    return IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]).toArray();
  }
}
