package dev.outpace.client.files;

import dev.outpace.client.MatrixSource;
import dev.outpace.client.MatrixSource.RowVisitor;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Rows;
import dev.outpace.client.files.input.Shape;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.util.List;

/**
 * A matrix in a file. It needs no closing, and several threads may read it at once. A vector of n
 * values has n rows and one column.
 */
public final class MatrixFile implements MatrixSource {
  private final String name;
  private final Shape shape;
  private final String format;
  private final List<String> notices;
  private final List<String> rowNames;
  private final Rows source;

  MatrixFile(Content content) {
    this.name = content.source().name;
    this.shape = content.shape();
    this.format = content.format();
    this.notices = content.source().notices();
    this.rowNames = List.copyOf(content.rowNames());
    this.source = content.rows();
  }

  Rows source() {
    return source;
  }

  @Override
  public int rows() {
    return shape.rows();
  }

  @Override
  public int cols() {
    return shape.cols();
  }

  @Override
  public void read(RowVisitor visitor) throws IOException {
    source.read(visitor);
  }

  /** Whether the file holds a vector: a 1-D array, or a table of one column. */
  public boolean oneDimensional() {
    return shape.oneDimensional();
  }

  /** The format in a few words for people, such as "NumPy, float32, Fortran order". */
  public String format() {
    return format;
  }

  /** Sentences for the user about what was skipped or assumed. Each names the file. */
  public List<String> notices() {
    return notices;
  }

  /** A name for each row, or an empty list if the file has none. */
  public List<String> rowNames() {
    return rowNames;
  }

  /** Reads the whole matrix into memory, an array a row. */
  public double[][] toRows() throws IOException {
    requireMemory();
    double[][] all = new double[rows()][];
    read(
        (row, values) -> {
          all[row] = values.clone();
          return true;
        });
    return all;
  }

  /** Reads the whole matrix into memory, an array a column. */
  public double[][] toColumns() throws IOException {
    requireMemory();
    double[][] all = new double[cols()][rows()];
    read(
        (row, values) -> {
          for (int col = 0; col < values.length; col++) {
            all[col][row] = values[col];
          }
          return true;
        });
    return all;
  }

  private void requireMemory() {
    long needed = shape.values() * Double.BYTES;
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new BadInputException(
          "%s takes %s MB in memory, and Java may use %s MB; split it, or raise -Xmx."
              .formatted(name, needed >> 20, heap >> 20));
    }
  }
}
