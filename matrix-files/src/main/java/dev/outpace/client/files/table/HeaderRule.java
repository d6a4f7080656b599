package dev.outpace.client.files.table;

import dev.outpace.client.files.text.Spelling;
import java.util.stream.Stream;

/**
 * Decides whether the first row that holds numbers is a header all the same. The first rule that
 * applies decides.
 */
enum HeaderRule {
  /** There is no other row. */
  ONLY_ROW(Verdict.KEEP),
  /**
   * 0 1 2, one cell short, above rows that are numbered from 0: a data frame as pandas prints it.
   */
  PRINTED_FRAME(Verdict.SKIP),
  /** The row has another width, or the next has text. Reading them names the fault. */
  IRREGULAR(Verdict.KEEP),
  /** An empty first cell, and a second sign: row names, numbered columns or some text. */
  EMPTY_CORNER(Verdict.SKIP),
  /** An empty first cell alone, which may be a missing value. */
  MISSING_CORNER(Verdict.ASK),
  /** a,7,b. */
  TEXT_AMONG_NUMBERS(Verdict.ASK),
  /** 0,1,2; or consecutive whole numbers above nothing but fractions. */
  COLUMN_NUMBERS(Verdict.ASK),
  /** 2019,2020. */
  YEARS(Verdict.ASK),
  /** word,1,2 above named rows. */
  NAMED_CORNER(Verdict.ASK),
  /** "1","2" above numbers without quotes. */
  QUOTED_NUMBERS(Verdict.ASK),
  /** 0,1, which starts many a small matrix; or 1,2 above fractions. */
  SHORT_COUNT(Verdict.TELL),
  /** Any other numbers. */
  VALUES(Verdict.KEEP);

  final Verdict verdict;

  HeaderRule(Verdict verdict) {
    this.verdict = verdict;
  }

  static HeaderRule deciding(TopRow top) {
    return Stream.of(values()).filter(rule -> rule.applies(top)).findFirst().orElseThrow();
  }

  private boolean applies(TopRow top) {
    int count = top.cells.size();
    return switch (this) {
      case ONLY_ROW -> top.rest.rows().isEmpty();
      case PRINTED_FRAME ->
          top.row.size() == top.rest.width() - 1
              && top.row.size() > 1
              && Grid.countsFrom(top.row.sample(top.rest.margin())) == 0
              && Grid.countsFrom(top.firstColumn()) == 0;
      case IRREGULAR -> top.isIrregular();
      case EMPTY_CORNER ->
          top.corner.isEmpty()
              && (top.named
                  || (top.start == 0 && count > 2)
                  || (Grid.counts(top.cells) && Grid.counts(top.firstColumn()))
                  || !Grid.allValues(top.row, top.rest.margin()));
      case MISSING_CORNER -> top.corner.isEmpty();
      case TEXT_AMONG_NUMBERS -> !top.cells.stream().allMatch(Spelling::isValue);
      case COLUMN_NUMBERS ->
          top.start == 0
              ? count > 2 || top.aboveFractions()
              : top.start > 0 && count > 2 && top.aboveFractions();
      case YEARS -> top.start >= 1900 && top.start <= 2100 && count > 1;
      case NAMED_CORNER -> top.named && top.start >= 0 && Names.headsAnIndex(top.corner);
      case QUOTED_NUMBERS ->
          top.start >= 0
              && top.row.raw.endsWith("\"")
              && top.rest.rows().stream().noneMatch(row -> row.raw.endsWith("\""));
      case SHORT_COUNT -> top.start == 0 || (top.start > 0 && count > 1 && top.aboveFractions());
      case VALUES -> true;
    };
  }
}
