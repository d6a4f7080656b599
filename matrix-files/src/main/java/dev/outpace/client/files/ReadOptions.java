package dev.outpace.client.files;

import dev.outpace.client.files.input.ReadSettings;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Limits;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Settles what a file leaves open. Whatever is not set is found from the file. Immutable. */
public final class ReadOptions {
  /** Sets nothing. */
  public static final ReadOptions AUTO = new ReadOptions();

  private @Nullable String tensor;
  private @Nullable Boolean header;
  private @Nullable Boolean rowNames;
  private @Nullable Integer indexColumns;
  private @Nullable Boolean bits;
  private @Nullable Character delimiter;
  private @Nullable Boolean decimalComma;
  private @Nullable Charset encoding;
  private int skipLines;
  private boolean trace;
  private @Nullable String traceColumns;
  private String flagPrefix = "";

  private ReadOptions() {}

  /**
   * Chooses an array of an {@code .npz} or safetensors file, or a variable that MATLAB or Octave
   * saved. Other formats ignore it.
   */
  public ReadOptions withTensor(String name) {
    ReadOptions copy = copy();
    copy.tensor = name;
    return copy;
  }

  /** Says whether the first row of a table names its columns. */
  public ReadOptions withHeader(boolean present) {
    ReadOptions copy = copy();
    copy.header = present;
    return copy;
  }

  /** Says whether the first column of a table names its rows. */
  public ReadOptions withRowNames(boolean present) {
    ReadOptions copy = copy();
    copy.rowNames = present;
    return copy;
  }

  /**
   * Says how many columns at the left of a table are names, numbers or times of its rows, and not
   * values. It overrides {@link #withRowNames}.
   */
  public ReadOptions withIndexColumns(int columns) {
    if (columns < 0 || columns > Limits.DIMENSION) {
      throw new BadInputException(
          "A table cannot have " + columns + " index columns; give 0, 1 or a few more.");
    }
    ReadOptions copy = copy();
    copy.indexColumns = columns;
    return copy;
  }

  /** Says whether 0110 in a table is four values rather than one. */
  public ReadOptions withBits(boolean eachDigitIsAValue) {
    ReadOptions copy = copy();
    copy.bits = eachDigitIsAValue;
    return copy;
  }

  /**
   * Reads a file as a delay trace: the matrix has a column of milliseconds for each node, and none
   * for dates, clocks and ids.
   */
  public ReadOptions asTrace() {
    ReadOptions copy = copy();
    copy.trace = true;
    return copy;
  }

  /**
   * Reads a file as a delay trace whose nodes are these columns: a comma list of headings, numbers
   * from 1, or ranges such as 3-7.
   */
  public ReadOptions withTraceColumns(String list) {
    ReadOptions copy = asTrace();
    copy.traceColumns = list;
    return copy;
  }

  /** Sets what separates a table's values. A space stands for any run of spaces and tabs. */
  public ReadOptions withDelimiter(char mark) {
    if (Character.isLetterOrDigit(mark)
        || Character.isSurrogate(mark)
        || "\"\r\n.+-".indexOf(mark) >= 0) {
      throw new BadInputException(
          "'" + mark + "' cannot separate numbers; use a comma, semicolon, tab, space or bar.");
    }
    ReadOptions copy = copy();
    copy.delimiter = mark;
    return copy;
  }

  /** Says whether one and a half is written 1,5 rather than 1.5. */
  public ReadOptions withDecimalComma(boolean comma) {
    ReadOptions copy = copy();
    copy.decimalComma = comma;
    return copy;
  }

  /** Sets the encoding of text that has no byte-order mark. */
  public ReadOptions withEncoding(Charset charset) {
    ReadOptions copy = copy();
    copy.encoding = charset;
    return copy;
  }

  /** Passes over this many lines at the top of a table or a list of labels. */
  public ReadOptions withSkipLines(int lines) {
    if (lines < 0) {
      throw new BadInputException("Cannot skip " + lines + " lines; give 0 or more.");
    }
    ReadOptions copy = copy();
    copy.skipLines = lines;
    return copy;
  }

  /** Makes messages put this before a flag's value, as in {@code --header X=yes}. */
  public ReadOptions withFlagPrefix(String prefix) {
    ReadOptions copy = copy();
    copy.flagPrefix = prefix;
    return copy;
  }

  ReadSettings settings() {
    return new ReadSettings(
        tensor,
        header,
        rowNames,
        indexColumns,
        bits,
        delimiter,
        decimalComma,
        encoding,
        skipLines,
        trace,
        traceColumns,
        flagPrefix);
  }

  private ReadOptions copy() {
    ReadOptions copy = new ReadOptions();
    copy.tensor = tensor;
    copy.header = header;
    copy.rowNames = rowNames;
    copy.indexColumns = indexColumns;
    copy.bits = bits;
    copy.trace = trace;
    copy.traceColumns = traceColumns;
    copy.delimiter = delimiter;
    copy.decimalComma = decimalComma;
    copy.encoding = encoding;
    copy.skipLines = skipLines;
    copy.flagPrefix = flagPrefix;
    return copy;
  }
}
