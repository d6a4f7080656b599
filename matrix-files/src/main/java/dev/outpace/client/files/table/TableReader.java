package dev.outpace.client.files.table;

import dev.outpace.client.MatrixSource.RowVisitor;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.NumberReader;
import dev.outpace.client.files.text.Spelling;
import dev.outpace.client.files.text.Text;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads CSV, TSV and their relatives. Opening checks every row; each read parses them again. */
public final class TableReader {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?totals?:?");

  private final Input input;
  private final Text text;
  private final TableLayout layout;
  private final NumberReader numbers;
  private final List<String> names = new ArrayList<>();
  private int rows;
  private long comments;
  private long blanks;
  private long emptyRows;
  private boolean emptyEnds;

  /** An instance makes one pass. */
  private TableReader(Input input, Text text, TableLayout layout, @Nullable Boolean decimalComma) {
    this.input = input;
    this.text = text;
    this.layout = layout;
    this.numbers = new NumberReader(input, text, decimalComma, false);
  }

  public static Content open(Input input, Text text) throws IOException {
    TableLayout layout = new LayoutFinder(input, TableSample.of(input, text)).find();
    Shape firstRow = Shape.of(input, 1, layout.cols());
    TableReader check = new TableReader(input, text, layout, input.options.decimalComma());
    Triplets triplets = new Triplets();
    check.pass(
        true,
        (row, values) -> {
          triplets.add(values);
          return row < Limits.DIMENSION;
        });
    Shape shape =
        firstRow.cols() == 1
            ? Shape.of(input, check.rows)
            : Shape.of(input, check.rows, layout.cols());
    boolean comma = check.numbers.settle(layout.delimiter() == ';');
    check.questionTotals();
    check.report();
    triplets.notice(input);
    String format =
        "text, " + delimiterName(layout) + ", " + text.charset + (comma ? ", decimal commas" : "");
    return new Content(
        input,
        shape,
        format,
        check.names,
        visitor -> new TableReader(input, text, layout, comma).pass(false, visitor));
  }

  private void pass(boolean keepNames, RowVisitor visitor) throws IOException {
    double[] values = new double[layout.cols()];
    try (TableLines lines = new TableLines(input, text)) {
      for (TableLines.Line line; (line = lines.next()) != null; ) {
        Cells cells = line.cells(layout.delimiter());
        if (line.isComment() && !isNamedRow(cells)) {
          comments++;
        } else if (line.number() >= layout.firstLine() || line.isComment()) {
          if (cells.size() == 0 && !(layout.width() == 1 && cells.raw.contains("\""))) {
            emptyRows++;
            continue;
          }
          comments += cells.raw.length() < line.text().length() ? 1 : 0;
          blanks = lines.blanks();
          parse(cells, values);
          if (keepNames && layout.named()) {
            names.add(Text.printable(cells.get(layout.nameCell())));
          }
          if (!visitor.visit(rows++, values)) {
            return;
          }
        }
      }
    }
  }

  /** Whether what looks like a comment is a row with a name such as "##ing". */
  private boolean isNamedRow(Cells cells) {
    if (!layout.named()
        || cells.size() != layout.width()
        || !cells.sample(layout.firstCell()).stream().allMatch(Spelling::isNumber)) {
      return false;
    }
    if (input.options.rowNames() == null) {
      throw input.refuse(
          "has %s on line %d, which could be a comment or a named row; remove it, or give %s to read it",
          Input.quote(cells.raw), cells.line, input.options.flag("row-names", "yes"));
    }
    return true;
  }

  private void parse(Cells cells, double[] values) {
    if (layout.bits() == 0 && (cells.size() > layout.width() || cells.written() < layout.width())) {
      throw ragged(cells);
    }
    for (int cell = 0; cell < layout.margin(); cell++) {
      if (!cells.get(cell).isEmpty()) {
        throw input.refuse(
            "has a value at line %d, column %d, which is empty in the rows above; fill in every cell",
            cells.line, cell + 1);
      }
    }
    emptyEnds |= cells.written() > layout.width();
    if (layout.bits() > 0) {
      parseBits(cells, values);
      return;
    }
    int first = layout.firstCell();
    for (int col = 0; col < values.length; col++) {
      values[col] = numbers.read(cells, first + col);
    }
  }

  private void parseBits(Cells cells, double[] values) {
    String digits = TableLayout.digits(cells, layout.firstCell());
    if (!digits.chars().allMatch(digit -> digit == '0' || digit == '1')) {
      throw input.refuse(
          "has %s on line %d, where a row of bits belongs; correct it, or give %s",
          Input.quote(cells.raw), cells.line, input.options.flag("bits", "no"));
    }
    if (digits.length() != values.length) {
      throw input.refuse(
          "has %s on line %d, but %d on line %d; give every row the same number",
          count(digits.length(), "bit"), cells.line, values.length, layout.firstLine());
    }
    Arrays.setAll(values, col -> digits.charAt(col) - '0');
  }

  private BadInputException ragged(Cells cells) {
    String remedy =
        rows > 0
            ? "give every row the same number, or remove the line"
            : "correct it, or give "
                + input.options.flag("skip-lines", "" + cells.line)
                + " if it is a title";
    return input.refuse(
        "has %s on line %d (%s), but %d on other lines; %s",
        count(cells.size(), "cell"), cells.line, Input.quote(cells.raw), layout.width(), remedy);
  }

  private void report() {
    if (comments > 0) {
      input.notice("skipped " + count(comments, "comment"));
    }
    if (blanks > 0) {
      input.notice("skipped " + count(blanks, "blank line"));
    }
    if (emptyRows > 0) {
      input.notice("skipped " + count(emptyRows, "row") + " of empty cells");
    }
    if (emptyEnds) {
      input.notice("skipped the empty cells at the ends of rows");
    }
    text.noticeUndecoded(names);
  }

  private void questionTotals() {
    boolean vouched = input.options.rowNames() != null || input.options.indexColumns() != null;
    if (!vouched && names.size() > 1 && TOTAL.matcher(names.get(rows - 1)).matches()) {
      throw input.refuse(
          "ends in the row %s, which could sum the others; remove it, or give %s to read it",
          Input.quote(names.get(rows - 1)), input.options.flag("row-names", "yes"));
    }
  }

  private static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String delimiterName(TableLayout layout) {
    if (layout.bits() > 0) {
      return "rows of bits";
    }
    if (layout.width() == 1) {
      return "one column";
    }
    return "separated by "
        + switch (layout.delimiter()) {
          case ',' -> "commas";
          case ';' -> "semicolons";
          case '\t' -> "tabs";
          case ' ' -> "spaces";
          default -> Input.quote(String.valueOf(layout.delimiter()));
        };
  }
}
