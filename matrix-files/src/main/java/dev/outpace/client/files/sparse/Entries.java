package dev.outpace.client.files.sparse;

import dev.outpace.client.MatrixSource.RowVisitor;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Rows;
import dev.outpace.client.files.input.Scratch;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.input.SparseRowVisitor;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Entries that arrive in any order and leave as rows. They are sorted into bands of rows a run at a
 * time, and full runs go to a scratch file, so memory does not grow with their number.
 */
public final class Entries implements Rows {
  /** How entries for one position combine. */
  public enum Sum {
    REAL,
    /** Added, and refused if a double could not hold the sum exactly. */
    WHOLE,
    /** True if any is. */
    LOGICAL
  }

  private static final int ENTRY_BYTES = Integer.BYTES + Double.BYTES;
  private static final int BAND_VALUES = 4 << 20;

  private final Input input;
  private final Shape shape;
  private final Sum sum;
  private final int bandRows;
  private final int runLength;

  /** For each run, the index of the entry at which each band starts. */
  private final List<int[]> runs = new ArrayList<>();

  private @Nullable Scratch spilled;
  private byte[] lastRun = new byte[0];
  private long[] positions = new long[0];
  private double[] values = new double[0];
  private int count;

  public Entries(Input input, Shape shape, Sum sum) {
    this(input, shape, sum, BAND_VALUES, 1 << 20);
  }

  public Entries(Input input, Shape shape, Sum sum, int bandValues, int runLength) {
    this.input = input;
    this.shape = shape;
    this.sum = sum;
    this.bandRows = Math.min(shape.rows(), Math.max(1, bandValues / shape.cols()));
    this.runLength = runLength;
  }

  public void add(int row, int col, double value) throws IOException {
    if (value == 0) {
      return;
    }
    if (count == runLength) {
      spilled = spilled != null ? spilled : new Scratch();
      byte[] run = sort();
      spilled.append(run, run.length);
    }
    if (count == values.length) {
      positions = Arrays.copyOf(positions, Math.max(64, 2 * count));
      values = Arrays.copyOf(values, positions.length);
    }
    positions[count] = (long) row * shape.cols() + col;
    values[count++] = value;
  }

  /** Call this after the last entry and before reading. */
  public void finish() {
    lastRun = sort();
    positions = new long[0];
    values = new double[0];
  }

  private byte[] sort() {
    int bandValues = bandRows * shape.cols();
    int[] starts = new int[(shape.rows() + bandRows - 1) / bandRows + 1];
    for (int i = 0; i < count; i++) {
      starts[(int) (positions[i] / bandValues) + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    ByteBuffer run = ByteBuffer.allocate(count * ENTRY_BYTES);
    for (int i = 0; i < count; i++) {
      int at = next[(int) (positions[i] / bandValues)]++ * ENTRY_BYTES;
      run.putInt(at, (int) (positions[i] % bandValues)).putDouble(at + Integer.BYTES, values[i]);
    }
    runs.add(starts);
    count = 0;
    return run.array();
  }

  @Override
  public void read(RowVisitor visitor) throws IOException {
    int cols = shape.cols();
    double[] band = new double[bandRows * cols];
    double[] row = new double[cols];
    for (int first = 0; first < shape.rows(); first += bandRows) {
      Arrays.fill(band, 0);
      for (int run = 0; run < runs.size(); run++) {
        addUp(slice(run, first / bandRows), band, first);
      }
      for (int i = 0; i < Math.min(bandRows, shape.rows() - first); i++) {
        System.arraycopy(band, i * cols, row, 0, cols);
        if (!visitor.visit(first + i, row)) {
          return;
        }
      }
    }
  }

  @Override
  public void readNonZeros(SparseRowVisitor visitor) throws IOException {
    int cols = shape.cols();
    int[] rowCols = new int[cols];
    double[] rowValues = new double[cols];
    for (int first = 0; first < shape.rows(); first += bandRows) {
      SortedBand band = new SortedBand();
      for (int run = 0; run < runs.size(); run++) {
        band.addAll(slice(run, first / bandRows));
      }
      band.sort();
      for (int i = 0; i < Math.min(bandRows, shape.rows() - first); i++) {
        int nonZeros = 0;
        while (band.position() < (i + 1) * cols) {
          int at = band.position();
          double total = 0;
          while (band.position() == at) {
            total = plus(total, band.take(), first, at);
          }
          if (total != 0) {
            rowCols[nonZeros] = at - i * cols;
            rowValues[nonZeros++] = total;
          }
        }
        visitor.visit(first + i, rowCols, rowValues, nonZeros);
      }
    }
  }

  @Override
  public void readValues(RowVisitor visitor) throws IOException {
    boolean[] wanted = {true};
    readNonZeros(
        (row, cols, values, count) ->
            wanted[0] = wanted[0] && visitor.visit(row, Arrays.copyOf(values, count)));
  }

  private ByteBuffer slice(int index, int band) throws IOException {
    int[] starts = runs.get(index);
    int from = starts[band] * ENTRY_BYTES;
    byte[] slice = new byte[starts[band + 1] * ENTRY_BYTES - from];
    if (spilled == null || index == runs.size() - 1) {
      System.arraycopy(lastRun, from, slice, 0, slice.length);
    } else {
      try (InputStream in = spilled.open()) {
        in.skipNBytes((long) index * runLength * ENTRY_BYTES + from);
        if (in.readNBytes(slice, 0, slice.length) < slice.length) {
          throw new EOFException("A temporary file was cut short; try again.");
        }
      }
    }
    return ByteBuffer.wrap(slice);
  }

  private void addUp(ByteBuffer entries, double[] band, int firstRow) {
    while (entries.hasRemaining()) {
      int at = entries.getInt();
      band[at] = plus(band[at], entries.getDouble(), firstRow, at);
    }
  }

  /** Adds an entry to those before it at the position {@code at} of a band. */
  private double plus(double before, double value, int firstRow, int at) {
    double total = sum == Sum.LOGICAL ? 1 : before + value;
    if (sum == Sum.WHOLE && Math.abs(total) >= 0x1p53) {
      throw input.refuse(
          "has entries for row %d, column %d that add up to 2^53 or more, which is not exact; scale the values down",
          firstRow + at / shape.cols() + 1, at % shape.cols() + 1);
    }
    return total;
  }
}
