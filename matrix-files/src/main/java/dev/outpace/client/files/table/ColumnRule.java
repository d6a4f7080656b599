package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Cells;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides whether a column at the left is an index: the names, numbers or times of the rows. The
 * first rule that applies decides. After a column that is skipped, the next is judged too.
 */
enum ColumnRule {
  /** No column follows, or this one is empty, which reading it will refuse. */
  LAST_OR_EMPTY(Verdict.KEEP),
  /** The heading is "Unnamed: 0". */
  PANDAS_INDEX(Verdict.SKIP),
  /** The header starts with an empty cell, as those of pandas and R do. */
  EMPTY_CORNER(Verdict.SKIP),
  /** The header is one cell short, and the column counts the rows or alone has quotes. */
  R_ROW_NUMBERS(Verdict.SKIP),
  /** Dates, or times of day with seconds. */
  DATES(Verdict.SKIP),
  /** "row 1", "row 2". */
  NUMBERED_NAMES(Verdict.SKIP),
  /** "710:-1.25", or a name and a tab before values that commas separate. */
  NAME_AND_VALUE(Verdict.ASK),
  /** Mostly words; or any text below a heading such as "id". */
  WORDS(Verdict.SKIP),
  /** Text that is not words, such as 1/2 or 10%. */
  NUMBER_LIKE(Verdict.ASK),
  /** Numbers below a heading such as "id" or "time". */
  INDEX_HEADING(Verdict.ASK),
  /** A header that is one cell short, or quotes on this column alone. */
  SET_APART(Verdict.ASK),
  /** Numbers that rise as row numbers and times do, unlike their neighbours. */
  RISING(Verdict.ASK),
  /** Whole numbers that all differ, beside nothing but fractions, and no header. */
  IDS_BESIDE_FRACTIONS(Verdict.ASK),
  /** 0, 1, 2 or 1, 2, 3, and no other sign. */
  SHORT_COUNT(Verdict.TELL),
  /** Anything else. */
  VALUES(Verdict.KEEP);

  /** Fewer numbers than this are in order by chance too often. */
  private static final int SEVERAL = 3;

  private static final int MANY = 8;

  final Verdict verdict;

  ColumnRule(Verdict verdict) {
    this.verdict = verdict;
  }

  static ColumnRule deciding(Column column) {
    return Stream.of(values()).filter(rule -> rule.applies(column)).findFirst().orElseThrow();
  }

  private boolean applies(Column column) {
    List<String> cells = column.cells;
    boolean first = column.isFirst();
    return switch (this) {
      case LAST_OR_EMPTY -> column.isLast() || cells.stream().allMatch(String::isEmpty);
      case PANDAS_INDEX -> Names.isPandasIndex(column.heading());
      case EMPTY_CORNER -> column.belowEmptyCorner();
      case R_ROW_NUMBERS -> first && column.hasShortHeader() && isNumberedByR(column);
      case DATES -> cells.stream().allMatch(Names::isDate);
      case NUMBERED_NAMES -> first && Names.areNumbered(cells);
      case NAME_AND_VALUE -> first && Grid.most(cells, Names::endsInValue);
      case WORDS ->
          (first && Grid.most(cells, Names::isWord))
              || (Names.headsAnIndex(column.heading()) && column.isText());
      case NUMBER_LIKE -> first && column.isText();

      case INDEX_HEADING -> Names.headsAnIndex(column.heading());
      case SET_APART -> first && (column.hasShortHeader() || column.body.quotesOnlyNames());
      case RISING -> cells.size() >= SEVERAL && risesLikeAnIndex(column);
      case IDS_BESIDE_FRACTIONS -> first && column.header == null && holdsIds(column);
      case SHORT_COUNT -> first && cells.size() >= SEVERAL && Grid.counts(cells);
      case VALUES -> true;
    };
  }

  private static boolean isNumberedByR(Column column) {
    Cells header = Objects.requireNonNull(column.header);
    return column.body.quotesOnlyNames()
        || (Grid.counts(column.cells)
            && (!column.body.couldBeProse(header) || Grid.hasValue(header)));
  }

  private static boolean risesLikeAnIndex(Column column) {
    boolean mayBeIndex =
        column.isFirst()
            || (column.header != null && column.cells.stream().allMatch(Grid::isWhole));
    if (!mayBeIndex || column.startsASeries() || !column.risesAlone()) {
      return false;
    }
    return column.cells.size() >= MANY
        ? column.hasEqualSteps() || column.precedesASeries()
        : column.header != null && (column.hasEqualSteps() || column.precedesASeries());
  }

  private static boolean holdsIds(Column column) {
    List<String> cells = column.cells;
    return cells.size() >= (Grid.counts(cells) ? SEVERAL : SEVERAL + 2)
        && cells.stream().allMatch(Grid::isWhole)
        && Set.copyOf(cells).size() == cells.size()
        && column.body.fractionsFrom(column.at + 1);
  }
}
