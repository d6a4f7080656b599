package dev.outpace.client.files.text;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.outpace.client.files.input.Input;
import dev.outpace.coding.BadInputException;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the cells of one file into numbers. The first value that fits only one decimal mark settles
 * the mark for the whole file. For one thread and one pass.
 */
public final class NumberReader {
  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, EXACT_DIGITS).mapToDouble(n -> Math.pow(10, n)).toArray();

  private final Input input;
  private final Text text;
  private final boolean declaredReal;
  private @Nullable Boolean comma;

  /** The first values, such as 1.234 and 1,234, that were met while either mark would fit. */
  private @Nullable String doubtfulPoint;

  private @Nullable String doubtfulComma;
  private boolean sawThousands;

  /**
   * Starts a pass.
   *
   * @param comma the decimal mark, if it is known
   * @param declaredReal whether the file says that even its whole numbers are floating point
   */
  public NumberReader(Input input, Text text, @Nullable Boolean comma, boolean declaredReal) {
    this.input = input;
    this.text = text;
    this.comma = comma;
    this.declaredReal = declaredReal;
  }

  /** A cell's value, which is only a guess until the decimal mark is settled. */
  public double read(Cells cells, int cell) {
    double value = plain(cells.text, cells.from(cell), cells.to(cell));
    return Double.isFinite(value) ? value : unusual(cells, cell);
  }

  /**
   * Ends the first pass, and returns whether the decimal mark is the comma.
   *
   * @param semicolons whether they separate the values, as they do where 1.234 can be 1234
   */
  public boolean settle(boolean semicolons) {
    if (comma == null) {
      String doubt = semicolons ? doubtfulPoint : doubtfulComma;
      if (doubt != null) {
        throw input.refuse(
            "has %s, where the mark may start the decimals or separate thousands; give %s or %s",
            doubt, input.options.flag("decimal", "point"), input.options.flag("decimal", "comma"));
      }
      comma = doubtfulComma != null;
    }
    if (comma && input.options.decimalComma() == null) {
      input.notice("read commas as decimal marks");
    }
    if (sawThousands || (comma ? doubtfulPoint : doubtfulComma) != null) {
      input.notice("skipped thousands separators");
    }
    return comma;
  }

  /** The quick way, for what programs write. Returns NaN for anything else. */
  private double plain(String line, int from, int to) {
    char mark = comma == null ? '0' : comma ? ',' : '.';
    boolean negative = from < to && line.charAt(from) == '-';
    int start = negative ? from + 1 : from;
    int markAt = -1;
    long digits = 0;
    int at = start;
    for (; at < to; at++) {
      char c = line.charAt(at);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
      } else if (c == mark && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    int count = at - start - (markAt < 0 ? 0 : 1);
    if (count == 0) {
      return Double.NaN;
    }
    if (at == to && count <= EXACT_DIGITS) {
      // Both operands are exact, so the quotient is correctly rounded.
      double value =
          markAt < 0 ? (double) digits : (double) digits / POWERS_OF_TEN[to - markAt - 1];
      return negative ? -value : value;
    }
    boolean floating = at == to ? markAt >= 0 : isExponent(line, at, to);
    return floating
        ? NumberInput.parseDouble(line.substring(from, to).replace(',', '.'), true)
        : Double.NaN;
  }

  private static boolean isExponent(String line, int from, int to) {
    int at = from + 1;
    at += at < to && (line.charAt(at) == '-' || line.charAt(at) == '+') ? 1 : 0;
    int first = at;
    while (at < to && line.charAt(at) >= '0' && line.charAt(at) <= '9') {
      at++;
    }
    return (line.charAt(from) == 'e' || line.charAt(from) == 'E') && at > first && at == to;
  }

  private double unusual(Cells cells, int cell) {
    String written = cells.get(cell);
    String number = Spelling.normalize(written);
    boolean fitsPoint = Spelling.fits(number, false);
    boolean fitsComma = Spelling.fits(number, true);
    if (!fitsPoint && !fitsComma) {
      throw notNumber(written, place(cells, cell));
    }
    if (fitsPoint && written.contains(" ") && input.options.decimalComma() == null) {
      throw input.refuse(
          "has %s at %s, which could be one number or several; use one delimiter throughout, or give %s if it is one",
          Input.quote(written), place(cells, cell), input.options.flag("decimal", "point"));
    }
    if (comma == null && fitsPoint != fitsComma) {
      comma = fitsComma;
    } else if (comma == null && doubtfulPoint == null && number.contains(".")) {
      doubtfulPoint = Input.quote(written) + " at " + place(cells, cell);
    } else if (comma == null && doubtfulComma == null && number.contains(",")) {
      doubtfulComma = Input.quote(written) + " at " + place(cells, cell);
    }
    boolean useComma = comma != null ? comma : number.contains(",");
    if (!(useComma ? fitsComma : fitsPoint)) {
      throw input.refuse(
          "has %s at %s, but its decimal mark is the %s; use one mark throughout",
          Input.quote(written), place(cells, cell), useComma ? "comma" : "point");
    }
    String bare = number.replace(useComma ? "." : ",", "").replace(" ", "").replace("'", "");
    sawThousands |= bare.length() < number.length();
    bare = bare.replace(',', '.').toLowerCase(Locale.ROOT).replace('d', 'e');
    double value = NumberInput.parseDouble(bare, true);
    if (Math.abs(value) >= 0x1p53 && !declaredReal && !bare.contains(".") && !bare.contains("e")) {
      throw input.refuseWhole(written, place(cells, cell));
    }
    if (Double.isInfinite(value)) {
      throw input.refuse(
          "has %s at %s, which is past the range of float64; scale the values down",
          Input.quote(written), place(cells, cell));
    }
    return value;
  }

  private BadInputException notNumber(String cell, String place) {
    if (cell.isEmpty()) {
      return input.refuse("has no value at %s; fill in every cell", place);
    }
    if (Spelling.isMissing(cell)) {
      return input.refuse(
          "has %s at %s; replace missing and infinite values with finite numbers",
          Input.quote(cell), place);
    }
    if (cell.indexOf(Text.UNDECODED) >= 0) {
      return input.refuse("is not %s at %s; %s", text.charset, place, text.encodingAdvice());
    }
    Optional<Misfit> misfit = Misfit.of(cell);
    if (misfit.isPresent()) {
      return misfit.get().refuse(input, cell, place);
    }
    return input.refuse(
        "has the text %s at %s, where a number belongs; correct it or remove it",
        Input.quote(cell), place);
  }

  private static String place(Cells cells, int cell) {
    return "line " + cells.line + ", column " + (cell + 1);
  }
}
