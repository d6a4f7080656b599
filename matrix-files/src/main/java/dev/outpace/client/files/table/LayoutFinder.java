package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.ReadSettings;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Spelling;
import dev.outpace.coding.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a table's title, header and index from its numbers. A flag decides if one is given, and
 * otherwise a rule does: see {@link HeaderRule}, {@link CommaRule}, {@link ColumnRule} and {@link
 * BitRule}.
 */
final class LayoutFinder {
  private final Input input;
  private final ReadSettings options;
  private final List<Enum<?>> applied = new ArrayList<>();
  private final TableSample sample;
  private @Nullable Cells header;

  /** The rows below the title and, once it is found, below the header. */
  private Grid body;

  LayoutFinder(Input input, TableSample sample) {
    if (sample.rows().stream().noneMatch(Grid::hasValue)) {
      throw input.refuse(
          "has no numbers in its first lines; give a table of numbers, or %s or %s if it is one",
          input.options.flag("delimiter", "MARK"), input.options.flag("skip-lines", "N"));
    }
    this.input = input;
    this.options = input.options;
    this.sample = sample;
    this.body = Grid.of(sample);
  }

  /** The rules that have decided so far. */
  List<Enum<?>> applied() {
    return applied;
  }

  /** The sampled rows below the title and the header. */
  Grid findBody() {
    skipHeader();
    if (!sample.declared() && options.decimalComma() == null) {
      judgeCommas();
    }
    return body;
  }

  /** Once the body is found; 0 if there is no header. */
  long headerLine() {
    return header == null ? 0 : header.line;
  }

  TableLayout find() {
    findBody();
    int margin = body.margin();
    int firstCell = margin + indexColumns();
    int nameCell = firstCell > margin ? nameCell(firstCell) : -1;
    for (int cell = margin; cell < firstCell; cell++) {
      input.notice(
          "skipped the %s in column %d (%s ...)"
              .formatted(
                  cell == nameCell ? "row names" : "index",
                  cell + 1,
                  Input.quote(body.first().get(cell))));
    }
    if (margin > 0) {
      input.notice("skipped the empty columns on the left");
    }
    // A header over columns that are there but empty makes those missing values.
    int width =
        header != null && header.size() <= body.first().written()
            ? Math.max(header.size(), body.width())
            : body.width();
    int bits = holdsBits(firstCell) ? TableLayout.digits(body.first(), firstCell).length() : 0;
    return new TableLayout(
        body.delimiter(), body.first().line, margin, firstCell, nameCell, width, bits);
  }

  private void skipHeader() {
    Preamble preamble = Preamble.of(body);
    List<Cells> titles = preamble.titles();
    body = body.from(titles.size());
    boolean headed =
        options.header() != null
            ? options.header()
            : preamble.header() != null || headsRowsOfNodes() || judgeTopRow();
    if (!titles.isEmpty()) {
      input.notice(
          "skipped the title "
              + Input.quote(titles.get(0).raw)
              + (titles.size() > 1 ? " and " + (titles.size() - 1) + " more lines of text" : ""));
    }
    if (headed) {
      header = body.first();
      body = body.from(1);
      input.notice(
          "skipped the header on line " + header.line + " (" + Input.quote(header.raw) + ")");
    }
    if (body.rows().isEmpty()) {
      throw input.refuse(
          "has a header but no rows; add rows, or give %s", options.flag("header", "no"));
    }
  }

  /** "node,1,2,3" in a trace. */
  private boolean headsRowsOfNodes() {
    return options.trace() && TraceNames.headsNodes(body.first().get(body.margin()));
  }

  private boolean judgeTopRow() {
    Verdict verdict = noted(HeaderRule.deciding(new TopRow(body, options))).verdict;
    Cells row = body.first();
    if (verdict == Verdict.ASK) {
      throw input.refuse(
          "has %s on line %d, which could be a header or a row of values; give %s",
          Input.quote(row.raw), row.line, options.yesOrNo("header"));
    }
    if (verdict == Verdict.TELL) {
      input.notice(
          "read line %d (%s) as values; if it is a header, give %s"
              .formatted(row.line, Input.quote(row.raw), options.flag("header", "yes")));
    }
    return verdict == Verdict.SKIP;
  }

  private void judgeCommas() {
    String comma = options.flag("decimal", "comma");
    switch (noted(CommaRule.deciding(body, header != null && header.size() >= body.width()))) {
      case NAME_AND_LIST ->
          throw input.refuse(
              "has %s on line %d, which could be one value or several; use one delimiter throughout, or give %s or %s if it is one",
              Input.quote(body.first().get(1)),
              body.first().line,
              comma,
              options.flag("decimal", "point"));
      case DECIMALS_OR_COLUMNS -> {
        Cells row =
            body.rows().stream()
                .filter(each -> CommaRule.hintsAtDecimals(each, body.width()))
                .findFirst()
                .orElseThrow();
        throw input.refuse(
            "has %s on line %d, so its commas could be decimal marks; give %s if they are, or %s",
            Input.quote(row.raw), row.line, comma, options.flag("delimiter", "comma"));
      }
      case TWO_COLUMNS ->
          input.notice("read two columns; if the commas are decimal marks, give " + comma);
      case NO_DOUBT -> {}
    }
  }

  /** How many columns at the left are not values. */
  private int indexColumns() {
    Integer given = options.indexColumns();
    if (given != null && given >= body.width() - body.margin()) {
      throw input.refuse(
          "has no values after its first %d columns; give a smaller %s",
          given, options.flag("index-columns", "N"));
    }
    if (given != null || Boolean.FALSE.equals(options.rowNames())) {
      return given != null ? given : 0;
    }
    Column column = new Column(body, header, body.margin());
    while ((column.isFirst() && options.rowNames() != null) || isIndex(column)) {
      column = column.next();
    }
    int count = column.at - body.margin();
    for (int cell = column.at + (column.isLast() ? 0 : 1);
        options.rowNames() == null && cell < body.width();
        cell++) {
      if (body.width() > 1 && Names.headsAStrayIndex(column.heading(cell))) {
        throw input.refuse(
            "has the heading %s over column %d, which could be an index or values; remove the column, or give %s to read it",
            Input.quote(column.heading(cell)), cell + 1, options.flag("index-columns", "" + count));
      }
    }
    return count;
  }

  private boolean isIndex(Column column) {
    ColumnRule rule = noted(ColumnRule.deciding(column));
    if (rule.verdict == Verdict.ASK) {
      throw doubt(rule, column);
    }
    if (rule.verdict == Verdict.TELL) {
      input.notice(
          "read column %d as values; if it numbers the rows, give %s"
              .formatted(column.at + 1, options.flag("row-names", "yes")));
    }
    return rule.verdict == Verdict.SKIP;
  }

  private BadInputException doubt(ColumnRule rule, Column column) {
    String yes = options.flag("row-names", "yes");
    int before = column.at - body.margin();
    return switch (rule) {
      case NAME_AND_VALUE ->
          input.refuse(
              "has %s in column %d, which holds a name and a value; use one delimiter throughout, or give %s if it is all name",
              example(column, Names::endsInValue), column.at + 1, yes);
      case NUMBER_LIKE ->
          input.refuse(
              "has %s in column %d, which is neither a plain number nor plainly a name; write plain numbers, or give %s if it is a name",
              example(column, cell -> !Spelling.isValue(cell) && !Names.isWord(cell)),
              column.at + 1,
              yes);
      default ->
          input.refuse(
              "has numbers in column %d%s that could be an index or values; give %s",
              column.at + 1,
              column.heading().isEmpty() ? "" : " (" + Input.quote(column.heading()) + ")",
              column.isFirst()
                  ? options.yesOrNo("row-names")
                  : options.flag("index-columns", "" + (before + 1))
                      + " or "
                      + options.flag("index-columns", "" + before));
    };
  }

  private static String example(Column column, Predicate<String> test) {
    return Input.quote(column.cells.stream().filter(test).findFirst().orElse(""));
  }

  /** Of the index columns, the first that holds words, or else the last. */
  private int nameCell(int firstCell) {
    return IntStream.range(body.margin(), firstCell)
        .filter(cell -> Grid.most(body.column(cell), Names::isWord))
        .findFirst()
        .orElse(firstCell - 1);
  }

  private boolean holdsBits(int firstCell) {
    if (options.bits() != null) {
      return Boolean.TRUE.equals(options.bits());
    }
    String start = Input.quote(body.first().raw) + " on line " + body.first().line;
    return switch (noted(BitRule.deciding(body, firstCell))) {
      case ROWS_OF_BITS -> {
        input.notice("read each digit as a bit; for numbers, give " + options.flag("bits", "no"));
        yield true;
      }
      case BITS_OR_NUMBERS, GROUPS_OF_BITS ->
          throw input.refuse(
              "has rows such as %s, which could be bits or decimal numbers; give %s",
              start, options.yesOrNo("bits"));
      case ROWS_OF_DIGITS ->
          throw input.refuse(
              "has rows such as %s, which could be digits or one number each; put spaces between the digits, or give %s",
              start, options.flag("bits", "no"));
      case NUMBERS -> false;
    };
  }

  private <R extends Enum<R>> R noted(R rule) {
    applied.add(rule);
    return rule;
  }
}
