package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Settings;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a table's title, header and row names from its numbers. What is certain is skipped with a
 * notice; what is as likely one thing as the other is refused; and numbers that only might be names
 * are kept, with a notice.
 */
final class LayoutFinder {
  private static final Pattern INDEX_NAME =
      Pattern.compile(
          "(?i)#|(?:.*[ _])?id|index|idx|row|no\\.|name|label|word|request|round|timestamp");
  private static final Pattern WHOLE = Pattern.compile("0|[1-9]\\d{0,8}");

  private final Input input;
  private final Settings options;
  private final TableSample sample;
  private final int width;
  private final int margin;

  /** The rows below the title and, once it is found, below the header. */
  private List<Cells> body;

  private LayoutFinder(Input input, TableSample sample) {
    this.input = input;
    this.options = input.options;
    this.sample = sample;
    this.width = usualWidth(sample.rows());
    this.margin =
        sample.rows().stream()
            .filter(row -> row.size() == width)
            .mapToInt(LayoutFinder::leadingEmpties)
            .min()
            .orElse(0);
    this.body = sample.rows();
  }

  static TableLayout find(Input input, TableSample sample) {
    if (sample.rows().stream().noneMatch(LayoutFinder::hasValue)) {
      throw input.refuse(
          "has no numbers in its first lines; give a table of numbers, or %s or %s if it is one",
          input.options.flag("delimiter", "MARK"), input.options.flag("skip-lines", "N"));
    }
    return new LayoutFinder(input, sample).layout();
  }

  private TableLayout layout() {
    int start = 0;
    while (!startsBody(body.get(start))) {
      start++;
    }
    List<Cells> above = new ArrayList<>(body.subList(0, start));
    body = body.subList(start, body.size());
    Cells header = null;
    if (!above.isEmpty() && fitsAsHeader(above.get(start - 1))) {
      if (Boolean.FALSE.equals(options.header())) {
        body = sample.rows().subList(start - 1, sample.rows().size());
        above.remove(start - 1);
      } else {
        header = above.remove(start - 1);
      }
    } else if (options.header() != null ? options.header() : startsWithHeader()) {
      header = body.get(0);
      body = body.subList(1, body.size());
    }
    if (body.isEmpty()) {
      throw input.refuse(
          "has a header but no rows; add rows, or give %s", options.flag("header", "no"));
    }
    if (!above.isEmpty()) {
      input.notice(
          "skipped the title "
              + Input.quote(above.get(0).raw)
              + (above.size() > 1 ? " and " + (above.size() - 1) + " more lines of text" : ""));
    }
    if (header != null) {
      input.notice(
          "skipped the header on line " + header.line + " (" + Input.quote(header.raw) + ")");
    }
    if (header == null || header.size() < width) {
      questionTwoColumns();
    }
    boolean named = options.rowNames() != null ? options.rowNames() : hasRowNames(header);
    if (named) {
      input.notice(
          "skipped the row names in column "
              + (margin + 1)
              + " ("
              + Input.quote(body.get(0).get(margin))
              + " ...)");
    }
    if (margin > 0) {
      input.notice("skipped the empty columns on the left");
    }
    // A header over columns that are there but empty makes those missing values.
    int cells =
        header != null && header.size() <= body.get(0).written()
            ? Math.max(header.size(), width)
            : width;
    return new TableLayout(sample.delimiter(), body.get(0).line, margin, named, cells);
  }

  /** Whether a row is past the title. One that may be a damaged row of numbers is. */
  private boolean startsBody(Cells row) {
    if (row.size() == width) {
      return hasValue(row) || row.sample(margin).stream().allMatch(Spelling::resemblesNumber);
    }
    return hasValue(row)
        && (Spelling.isValue(row.get(leadingEmpties(row)))
            || (allValues(row, margin + 1) && isText(firstColumn(body))));
  }

  private boolean fitsAsHeader(Cells row) {
    if (row.size() >= width) {
      return row.size() <= body.get(0).written() || row.size() == width;
    }
    // R leaves out the header's cell above the row names; a short title can look the same.
    List<String> names = firstColumn(body);
    return row.size() == width - 1
        && (!couldBeProse(row) || isText(names) || countsRows(names) || quotesOnlyNames());
  }

  /** Whether the first row, which holds numbers, is a header all the same. */
  private boolean startsWithHeader() {
    if (body.size() == 1) {
      return false;
    }
    Cells first = body.get(0);
    Cells second = body.get(1);
    List<Cells> rest = body.subList(1, body.size());
    List<String> names = firstColumn(rest);
    if (first.size() != width) {
      return first.size() == width - 1
          && width > 2
          && countsFrom(first.sample(margin)) == 0
          && countsFrom(names) == 0;
    }
    if (!allValues(second, margin + 1)) {
      return false;
    }
    String corner = first.get(margin);
    boolean named = isText(names) || Boolean.TRUE.equals(options.rowNames());
    List<String> cells = first.sample(named || corner.isEmpty() ? margin + 1 : margin);
    long start = countsFrom(cells);
    // pandas and R leave the corner empty, but so does a missing first value.
    boolean numbered =
        start == 0 ? cells.size() > 2 || countsRows(names) : start == 1 && countsRows(names);
    if (corner.isEmpty() && (named || numbered || !allValues(first, margin))) {
      return true;
    }
    int skip = named ? margin + 1 : margin;
    boolean amongFractions =
        rest.stream()
            .flatMap(row -> row.sample(skip).stream())
            .allMatch(cell -> cell.matches(".*[.,].*"));
    if (corner.isEmpty()
        || !cells.stream().allMatch(Spelling::isValue)
        || (start == 0 && (cells.size() > 2 || amongFractions))
        || (start >= 1900 && start <= 2100 && cells.size() > 1)
        || (named && start >= 0 && INDEX_NAME.matcher(corner).matches())
        || (first.raw.endsWith("\"")
            && rest.stream().noneMatch(row -> row.raw.endsWith("\""))
            && start >= 0)) {
      throw input.refuse(
          "has %s on line %d, which could be a header or a row of values; give %s or %s",
          Input.quote(first.raw),
          first.line,
          options.flag("header", "yes"),
          options.flag("header", "no"));
    }
    if (start == 0 || (start > 0 && cells.size() > 1 && amongFractions)) {
      input.notice(
          "read line "
              + first.line
              + " ("
              + Input.quote(first.raw)
              + ") as values; if it is a header, give "
              + options.flag("header", "yes"));
    }
    return false;
  }

  private boolean hasRowNames(@Nullable Cells header) {
    if (width - margin < 2) {
      return false;
    }
    List<String> names = firstColumn(body);
    if (isText(names) || names.stream().allMatch(String::isEmpty)) {
      return isText(names);
    }
    boolean doubtful = quotesOnlyNames();
    if (header != null) {
      String corner = header.get(margin);
      boolean oneShort = header.size() == width - 1;
      if (corner.isEmpty()
          || corner.equals("Unnamed: 0")
          || (oneShort
              && (doubtful
                  || (countsRows(names) && (!couldBeProse(header) || hasValue(header)))))) {
        return true;
      }
      doubtful |= oneShort || INDEX_NAME.matcher(corner).matches();
    }
    if (doubtful) {
      throw input.refuse(
          "has numbers in column %d that could be row names or values; give %s or %s",
          margin + 1, options.flag("row-names", "yes"), options.flag("row-names", "no"));
    }
    if (names.size() > 2 && countsRows(names)) {
      input.notice(
          "read column "
              + (margin + 1)
              + " as values; if it numbers the rows, give "
              + options.flag("row-names", "yes"));
    }
    return false;
  }

  /** Lines such as 1,5 are two columns, or one with decimal commas. */
  private void questionTwoColumns() {
    if (sample.declared()
        || options.decimalComma() != null
        || !body.stream().allMatch(row -> row.raw.strip().matches("-?\\d+(,\\d+)?"))) {
      return;
    }
    String comma = options.flag("decimal", "comma");
    for (Cells row : body) {
      if (row.size() != width
          || row.get(1).matches("0\\d+")
          || (width == 2 && row.get(0).equals("-0"))) {
        throw input.refuse(
            "has %s on line %d, so its commas could be decimal marks; give %s if they are, or %s",
            Input.quote(row.raw), row.line, comma, options.flag("delimiter", "comma"));
      }
    }
    if (body.stream().anyMatch(row -> row.get(1).matches("[2-9]|\\d\\d+"))) {
      input.notice("read two columns; if the commas are decimal marks, give " + comma);
    }
  }

  private boolean couldBeProse(Cells row) {
    return row.size() == 1 || sample.delimiter() == ' ' || row.raw.contains(", ");
  }

  private boolean quotesOnlyNames() {
    return body.stream().allMatch(row -> row.raw.matches("\"\\d+\"[^\"]+"));
  }

  private List<String> firstColumn(List<Cells> rows) {
    return rows.stream().filter(row -> row.size() == width).map(row -> row.get(margin)).toList();
  }

  /** Whether most of these are words; a vocabulary has some numbers too. */
  private boolean isText(List<String> column) {
    return width - margin > 1
        && 2 * column.stream().filter(cell -> !Spelling.isValue(cell)).count() > column.size();
  }

  private static boolean countsRows(List<String> column) {
    long start = countsFrom(column);
    return start == 0 || start == 1;
  }

  /** The first of these cells if they are consecutive whole numbers, or else -1. */
  private static long countsFrom(List<String> cells) {
    if (cells.isEmpty() || !WHOLE.matcher(cells.get(0)).matches()) {
      return -1;
    }
    long start = Long.parseLong(cells.get(0));
    return IntStream.range(0, cells.size())
            .allMatch(i -> cells.get(i).equals(Long.toString(start + i)))
        ? start
        : -1;
  }

  /** The most common width of the rows that hold values; on a tie, the larger. */
  private static int usualWidth(List<Cells> rows) {
    Map<Integer, Long> counts =
        rows.stream()
            .filter(LayoutFinder::hasValue)
            .collect(Collectors.groupingBy(Cells::size, Collectors.counting()));
    return Collections.max(
            counts.entrySet(),
            Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .getKey();
  }

  private static int leadingEmpties(Cells row) {
    int count = 0;
    while (row.get(count).isEmpty()) {
      count++;
    }
    return count;
  }

  private static boolean hasValue(Cells row) {
    return row.sample(leadingEmpties(row)).stream()
        .anyMatch(cell -> !cell.isEmpty() && Spelling.isValue(cell));
  }

  private static boolean allValues(Cells row, int first) {
    return row.sample(first).stream().allMatch(Spelling::isValue);
  }
}
