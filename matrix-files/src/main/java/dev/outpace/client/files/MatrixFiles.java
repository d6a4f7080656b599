package dev.outpace.client.files;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.MatrixSource.RowVisitor;
import dev.outpace.client.files.input.FileBytes;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.text.Labels;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads and writes matrix files. A file that is missing, damaged or ambiguous gives a {@link
 * BadInputException} whose message names the cause and the remedy.
 */
public final class MatrixFiles {
  private MatrixFiles() {}

  /** Opens a file, finding everything from the file itself. */
  public static MatrixFile open(Path path) throws IOException {
    return open(path, ReadOptions.AUTO);
  }

  /**
   * Opens a NumPy, SciPy sparse, safetensors, MATLAB, Octave, Matrix Market, alist, word2vec,
   * GloVe, CSV or TSV file. The content decides the format. Text is checked in full here; the
   * values of a binary file are first seen when it is read, and its NaN and infinity are passed on,
   * for the field to refuse.
   */
  public static MatrixFile open(Path path, ReadOptions options) throws IOException {
    return Formats.open(input(path, options));
  }

  /** Reads one label a line. */
  public static List<String> readLabels(Path path) throws IOException {
    return readLabels(path, ReadOptions.AUTO);
  }

  /** Reads one label a line, heeding the options' encoding and lines to skip. */
  public static List<String> readLabels(Path path, ReadOptions options) throws IOException {
    return Labels.read(Formats.unpack(input(path, options)));
  }

  static Input input(Path path, ReadOptions options) throws IOException {
    return new Input(path.toString(), FileBytes.of(path), options.settings());
  }

  /** Refuses a path that {@link #write} would refuse. Call it before the work that fills it. */
  public static void checkWritable(Path path) throws IOException {
    OutputFile.check(path);
  }

  /**
   * Writes {@code .npy}, {@code .mtx}, {@code .csv} or {@code .tsv}, as the name says. After a
   * failure, whatever was at the path is still there.
   *
   * @param oneDimensional whether a matrix of one row or column is a 1-D array in {@code .npy}
   */
  public static void write(Path path, MatrixSource matrix, ValueType type, boolean oneDimensional)
      throws IOException {
    if (oneDimensional && matrix.rows() != 1 && matrix.cols() != 1) {
      throw new IllegalArgumentException(matrix.rows() + " x " + matrix.cols() + " is no vector");
    }
    OutputFile.write(path, matrix, type, oneDimensional);
  }

  /** A view, for {@link #write}, of one or more columns of equal length. */
  public static MatrixSource ofColumns(double[][] columns) {
    if (columns.length == 0 || Stream.of(columns).anyMatch(c -> c.length != columns[0].length)) {
      throw new IllegalArgumentException("there must be columns, all of one length");
    }
    return new MatrixSource() {
      @Override
      public int rows() {
        return columns[0].length;
      }

      @Override
      public int cols() {
        return columns.length;
      }

      @Override
      public void read(RowVisitor visitor) throws IOException {
        double[] values = new double[cols()];
        for (int row = 0; row < rows(); row++) {
          for (int col = 0; col < values.length; col++) {
            values[col] = columns[col][row];
          }
          if (!visitor.visit(row, values)) {
            return;
          }
        }
      }
    };
  }
}
