package dev.outpace.client.files.matrixmarket;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.sparse.Entries;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.NumberReader;
import dev.outpace.client.files.text.Text;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads Matrix Market files. As in SciPy, entries for the same position are added. */
public final class MatrixMarketReader {
  private static final Pattern BANNER =
      Pattern.compile("(?i)%%?\\s*+MatrixMarket\\s++(?:matrix|vector)\\b");
  private static final int BANNER_WITHIN_LINES = 20;
  private static final String EXAMPLE = "%%MatrixMarket matrix coordinate real general";

  private final Input input;
  private final Text.Lines lines;
  private final NumberReader numbers;
  private final boolean vector;
  private final boolean coordinate;
  private final String field;
  private final String symmetry;

  /** The factor between an entry and its mirror image, or 0 if it has none. */
  private final int mirror;

  /** The side of the diagonal that a symmetric file lists: 1 below, -1 above, 0 not yet known. */
  private int side;

  private MatrixMarketReader(Input input, Text text, Text.Lines lines, String banner) {
    this.input = input;
    this.lines = lines;
    Cells words =
        new Cells(0, banner.toLowerCase(Locale.ROOT).replaceFirst(".*?matrixmarket", ""), ' ');
    vector = word(words, 0, "matrix", "vector").equals("vector");
    coordinate = word(words, 1, "coordinate", "array").equals("coordinate");
    if (words.get(2).equals("complex")) {
      throw input.refuseComplex();
    }
    field =
        word(
            words,
            2,
            "real",
            "double",
            "integer",
            "unsigned-integer",
            coordinate ? "pattern" : "real");
    symmetry =
        vector ? "general" : word(words, 3, "general", "symmetric", "skew-symmetric", "hermitian");
    mirror = symmetry.equals("general") ? 0 : symmetry.equals("skew-symmetric") ? -1 : 1;
    numbers =
        new NumberReader(input, text, Boolean.TRUE.equals(input.options.decimalComma()), isReal());
  }

  public static boolean recognizes(Text text) throws IOException {
    try (Text.Lines lines = text.lines()) {
      return banner(lines) != null;
    }
  }

  public static Content open(Input input, Text text) throws IOException {
    try (Text.Lines lines = text.lines()) {
      String banner = banner(lines);
      if (banner == null) {
        throw input.refuse(
            "has no Matrix Market banner; start it with a line such as '%s'", EXAMPLE);
      }
      if (lines.number() > 1) {
        input.notice("skipped the lines above the banner on line " + lines.number());
      }
      return new MatrixMarketReader(input, text, lines, banner).read();
    }
  }

  private static @Nullable String banner(Text.Lines lines) throws IOException {
    for (String line; lines.number() < BANNER_WITHIN_LINES && (line = lines.next()) != null; ) {
      String spaced =
          line.length() > 256 || line.indexOf('%') < 0
              ? ""
              : Text.trim(line).replaceAll("\\h", " ");
      if (BANNER.matcher(spaced).lookingAt()) {
        return spaced;
      }
    }
    return null;
  }

  private String word(Cells words, int index, String... known) {
    String word = words.get(index);
    if (!List.of(known).contains(word)) {
      throw input.refuse(
          "has %s in its banner; write one of %s there",
          word.isEmpty() ? "a word too few" : Input.quote(word),
          Stream.of(known).distinct().collect(Collectors.joining(", ")));
    }
    return word;
  }

  private boolean isReal() {
    return field.equals("real") || field.equals("double");
  }

  private Content read() throws IOException {
    int axes = vector ? 1 : 2;
    Cells sizes = next(coordinate ? axes + 1 : axes);
    if (sizes == null) {
      throw input.refuse(
          "is truncated: it ends before the line with its size; copy or save it again");
    }
    Shape shape =
        vector
            ? Shape.of(input, count(sizes, 0))
            : Shape.of(input, count(sizes, 0), count(sizes, 1));
    if (mirror != 0 && shape.rows() != shape.cols()) {
      throw input.refuse(
          "is declared %s but is %d x %d; declare it general",
          symmetry, shape.rows(), shape.cols());
    }
    long triangle = (long) shape.rows() * (shape.rows() + mirror) / 2;
    long claimed = coordinate ? count(sizes, axes) : mirror == 0 ? shape.values() : triangle;
    if (claimed > input.bytes.size() / 2) {
      throw input.refuse(
          "is truncated: it claims %d entries but has only %d bytes; copy or save it again",
          claimed, input.bytes.size());
    }
    Entries entries = new Entries(input, shape, isReal() ? Entries.Sum.REAL : Entries.Sum.WHOLE);
    if (coordinate) {
      readCoordinates(shape, claimed, entries);
    } else {
      readArray(shape, claimed, entries);
    }
    if (nextLine() != null) {
      throw surplus(shape, claimed, sizes.line);
    }
    entries.finish();
    String format =
        String.join(", ", "Matrix Market", coordinate ? "coordinate" : "array", field, symmetry);
    return new Content(input, shape, format, List.of(), entries);
  }

  /** The error for entries past the last. Their number shows what an array was meant to list. */
  private BadInputException surplus(Shape shape, long claimed, long sizeLine) throws IOException {
    long line = lines.number();
    long listed = claimed + 1;
    while (!coordinate && mirror != 0 && nextLine() != null) {
      listed++;
    }
    if (!coordinate && mirror < 0 && listed == claimed + shape.rows()) {
      return input.refuse(
          "is a skew-symmetric array that lists its diagonal; list only the entries below it");
    }
    if (!coordinate && mirror != 0 && listed == shape.values()) {
      return input.refuse(
          "is declared %s but lists both triangles; keep one, or declare it general", symmetry);
    }
    return input.refuse(
        "goes on at line %d after the %d entries that it claims; correct the size on line %d",
        line, claimed, sizeLine);
  }

  private void readArray(Shape shape, long claimed, Entries entries) throws IOException {
    long done = 0;
    for (int col = 0; col < shape.cols(); col++) {
      for (int row = mirror == 0 ? 0 : mirror > 0 ? col : col + 1; row < shape.rows(); row++) {
        put(entries, row, col, value(entry(1, done++, claimed), 0));
      }
    }
  }

  private void readCoordinates(Shape shape, long claimed, Entries entries) throws IOException {
    int axes = vector ? 1 : 2;
    boolean pattern = field.equals("pattern");
    for (long done = 0; done < claimed; done++) {
      Cells entry = entry(pattern ? axes : axes + 1, done, claimed);
      long row = count(entry, 0);
      long col = vector ? 1 : count(entry, 1);
      if (row < 1 || row > shape.rows() || col < 1 || col > shape.cols()) {
        throw input.refuse(
            "has the position (%d, %d) on line %d, outside its %d x %d; count rows and columns from 1",
            row, col, entry.line, shape.rows(), shape.cols());
      }
      put(entries, (int) row - 1, (int) col - 1, pattern ? 1 : value(entry, axes));
    }
  }

  private void put(Entries entries, int row, int col, double value) throws IOException {
    entries.add(row, col, value);
    if (mirror < 0 && row == col && value != 0) {
      throw input.refuse(
          "is declared skew-symmetric but has a diagonal entry on line %d; declare it general",
          lines.number());
    }
    if (mirror != 0 && row != col) {
      if (side == -Integer.signum(row - col)) {
        throw input.refuse(
            "is declared %s but lists both triangles (line %d); keep one, or declare it general",
            symmetry, lines.number());
      }
      side = Integer.signum(row - col);
      int mirrorRow = col;
      int mirrorCol = row;
      entries.add(mirrorRow, mirrorCol, mirror * value);
    }
  }

  private double value(Cells entry, int cell) {
    if (entry.raw.indexOf(',') >= 0 && input.options.decimalComma() == null) {
      throw input.refuse(
          "has a comma on line %d; write plain numbers, or give %s if it is the decimal mark",
          entry.line, input.options.flag("decimal", "comma"));
    }
    double value = numbers.read(entry, cell);
    if (!isReal() && value != Math.rint(value)) {
      throw input.refuse(
          "is declared %s but has %s on line %d; declare it real",
          field, Input.quote(entry.get(cell)), entry.line);
    }
    if (!isReal() && Math.abs(value) >= 0x1p53) {
      throw input.refuseWhole(entry.get(cell), "line " + entry.line);
    }
    return value;
  }

  private long count(Cells cells, int cell) {
    long count = cells.count(cell);
    if (count >= 0) {
      return count;
    }
    throw input.refuse(
        "has %s on line %d, where a size or position belongs; write a whole number without a sign",
        Input.quote(cells.get(cell)), cells.line);
  }

  private Cells entry(int width, long done, long claimed) throws IOException {
    Cells entry = next(width);
    if (entry == null) {
      throw input.refuse(
          "is truncated: it ends after %d of %d entries; copy or save it again", done, claimed);
    }
    return entry;
  }

  private @Nullable Cells next(int width) throws IOException {
    Cells cells = nextLine();
    if (cells != null && cells.size() != width) {
      throw input.refuse(
          "has %s on line %d, but its banner calls for a line of %d there; correct the line or the banner",
          Input.quote(cells.raw), cells.line, width);
    }
    return cells;
  }

  /** The next line that has more than a comment. */
  private @Nullable Cells nextLine() throws IOException {
    for (String line; (line = lines.next()) != null; ) {
      int comment = line.indexOf('%');
      // "5%" is not a value and a comment.
      boolean cut = comment == 0 || (comment > 0 && Text.isSpace(line.charAt(comment - 1)));
      Cells cells = new Cells(lines.number(), cut ? line.substring(0, comment) : line, ' ');
      if (cells.size() > 0 && cells.text.charAt(cells.from(0)) != '#') {
        return cells;
      }
    }
    return null;
  }
}
