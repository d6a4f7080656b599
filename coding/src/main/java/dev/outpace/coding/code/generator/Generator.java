package dev.outpace.coding.code.generator;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Part;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A generator matrix: n rows and m columns of whole numbers. Coded symbol i is the sum over j of
 * entry (i, j) times source symbol j. Only the non-zero entries are held. Immutable.
 *
 * <p>Rows and columns count from 0 here, and from 1 in the messages that users read.
 */
public final class Generator {
  public static final int MAX_ROWS = 1_000_000;
  public static final int MAX_COLUMNS = 200_000;

  /** A stored entry takes at most 8 bytes, so a stored design stays under 64 MB. */
  public static final int MAX_ENTRIES = 7_000_000;

  /** The largest size of an entry: p - 1, so that no entry is zero in GF(p) unless it is 0. */
  public static final int MAX_VALUE = PrimeMatrix.MODULUS - 1;

  /** Row i is the entries from {@code starts[i]} up to {@code starts[i + 1]}, by column. */
  final int[] starts;

  final int[] indices;
  final int[] values;
  private final int columns;
  private final boolean binary;
  private final int hash;
  private @Nullable Structure structure;

  private Generator(int columns, int[] starts, int[] indices, int[] values) {
    this.columns = columns;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
    this.binary = Arrays.stream(values).allMatch(value -> value == 1);
    this.hash = Arrays.deepHashCode(new int[][] {{columns}, starts, indices, values});
  }

  /** Starts a matrix with this many columns and no rows. */
  public static Builder builder(int columns) {
    return new Builder(columns);
  }

  /** A small matrix, written out in full. */
  public static Generator of(int[]... rows) {
    Builder builder = builder(rows.length == 0 ? 0 : rows[0].length);
    for (int[] row : rows) {
      for (int column = 0; column < row.length; column++) {
        builder.add(column, row[column]);
      }
      builder.endRow();
    }
    return builder.build();
  }

  public int rows() {
    return starts.length - 1;
  }

  public int columns() {
    return columns;
  }

  /** The number of non-zero entries. */
  public int entries() {
    return indices.length;
  }

  /** The number of non-zero entries in one row. */
  public int degree(int row) {
    return starts[row + 1] - starts[row];
  }

  public int get(int row, int column) {
    int at = Arrays.binarySearch(indices, starts[row], starts[row + 1], column);
    return at < 0 ? 0 : values[at];
  }

  /** Whether every entry is 0 or 1. */
  public boolean binary() {
    return binary;
  }

  /** Refuses a matrix with an entry outside the field, and names the first. */
  public void checkField(Arithmetic arithmetic) {
    if (binary || arithmetic != Arithmetic.BINARY) {
      return;
    }
    for (int row = 0; row < rows(); row++) {
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        if (values[at] != 1) {
          throw refusal(
              "The generator has %d in row %d, column %d, which is outside the field GF(2);"
                  + " use only 0 and 1, or a model in another field.",
              values[at], row + 1, indices[at] + 1);
        }
      }
    }
  }

  /** Worked out on first use, and shared by all specs and codes of this matrix. */
  synchronized Structure structure() {
    if (structure == null) {
      structure = new Structure(this);
    }
    return structure;
  }

  /** Adds the matrix to a stored code. The values are left out if all are 1. */
  Part storeIn(Part part) {
    int[] degrees = new int[rows()];
    Arrays.setAll(degrees, this::degree);
    return part.withInteger("columns", columns)
        .withList("degrees", degrees)
        .withList("indices", indices)
        .withList("values", binary ? new int[0] : values);
  }

  /** What {@link #storeIn} stored, checked as a new matrix is. */
  static Generator read(Part part) {
    int[] degrees = part.list("degrees");
    int[] indices = part.list("indices");
    int[] values = part.list("values");
    if (Arrays.stream(degrees).anyMatch(degree -> degree < 0)
        || Arrays.stream(degrees).asLongStream().sum() != indices.length
        || (values.length != 0 && values.length != indices.length)) {
      throw refusal("The generator in this design is damaged; load the model again.");
    }
    Builder builder = builder(part.intValue("columns"));
    builder.reserve(Math.min(MAX_ENTRIES, indices.length));
    int at = 0;
    for (int degree : degrees) {
      for (int end = at + degree; at < end; at++) {
        builder.add(indices[at], values.length == 0 ? 1 : values[at]);
      }
      builder.endRow();
    }
    return builder.build();
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || (other instanceof Generator that
            && hash == that.hash
            && columns == that.columns
            && Arrays.equals(starts, that.starts)
            && Arrays.equals(indices, that.indices)
            && Arrays.equals(values, that.values));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return "a " + rows() + " x " + columns + " generator";
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static BadInputException refusal(String format, Object... arguments) {
    return new BadInputException(String.format(Locale.ROOT, format, arguments));
  }

  /** Collects a matrix row by row. It refuses an entry as soon as that passes a limit. */
  public static final class Builder {
    private final int columns;
    private int[] starts = new int[16];
    private int[] indices = new int[16];
    private int[] values = new int[16];
    private int rows;
    private int entries;
    private boolean inOrder = true;

    private Builder(int columns) {
      if (columns < 1 || columns > MAX_COLUMNS) {
        throw refusal(
            "The generator has %,d columns; give from 1 to %,d, as a column may stand for a block"
                + " of many rows of W.",
            columns, MAX_COLUMNS);
      }
      this.columns = columns;
    }

    /** Sets an entry of the current row. Columns may come in any order, and zeros are skipped. */
    public Builder add(int column, long value) {
      if (column < 0 || column >= columns) {
        throw refusal(
            "Row %d of the generator has an entry in column %d; give columns from 1 to %d.",
            rows + 1, column + 1L, columns);
      }
      if (value < -MAX_VALUE || value > MAX_VALUE) {
        throw refusal(
            "The generator has %d in row %d, column %d, which is outside the field; give whole"
                + " numbers from -%d to %d.",
            value, rows + 1, column + 1, MAX_VALUE, MAX_VALUE);
      }
      if (value != 0) {
        if (entries == MAX_ENTRIES) {
          throw refusal(
              "The generator has more than the limit of %,d non-zero entries; use a sparser or a"
                  + " smaller one.",
              MAX_ENTRIES);
        }
        if (entries == indices.length) {
          reserve(Math.min(MAX_ENTRIES, 2 * entries + 1));
        }
        inOrder &= entries == starts[rows] || indices[entries - 1] < column;
        indices[entries] = column;
        values[entries++] = (int) value;
      }
      return this;
    }

    /** Ends the current row, which may be empty, and starts the next. */
    public Builder endRow() {
      if (rows == MAX_ROWS) {
        throw refusal(
            "The generator has more than the limit of %,d rows; use a shorter code.", MAX_ROWS);
      }
      if (!inOrder) {
        sortRow(starts[rows]);
        inOrder = true;
      }
      if (++rows == starts.length) {
        starts = Arrays.copyOf(starts, 2 * rows);
      }
      starts[rows] = entries;
      return this;
    }

    /** The rows that have been ended. */
    public Generator build() {
      int end = starts[rows];
      return new Generator(
          columns,
          Arrays.copyOf(starts, rows + 1),
          end == indices.length ? indices : Arrays.copyOf(indices, end),
          end == values.length ? values : Arrays.copyOf(values, end));
    }

    private void reserve(int capacity) {
      indices = Arrays.copyOf(indices, capacity);
      values = Arrays.copyOf(values, capacity);
    }

    /** One order makes equal matrices equal, however their entries came. */
    private void sortRow(int from) {
      long[] row = new long[entries - from];
      Arrays.setAll(row, i -> (long) indices[from + i] << 32 | (values[from + i] & 0xFFFFFFFFL));
      Arrays.sort(row);
      for (int i = 0; i < row.length; i++) {
        indices[from + i] = (int) (row[i] >>> 32);
        values[from + i] = (int) row[i];
        if (i > 0 && indices[from + i] == indices[from + i - 1]) {
          throw refusal(
              "The generator has two entries in row %d, column %d; give each entry once.",
              rows + 1, indices[from + i] + 1);
        }
      }
    }
  }
}
