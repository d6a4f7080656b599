package dev.outpace.client.files.sparse;

import dev.outpace.client.files.dense.ValueStream;
import dev.outpace.client.files.input.Shape;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the compressed sparse rows (CSR) or columns (CSC) of SciPy and MATLAB. */
public final class CompressedLines {
  private CompressedLines() {}

  /**
   * A line is a row in CSR and a column in CSC. The values of line j are those from starts[j] to
   * just before starts[j + 1], and {@code places} gives the place of each along the line.
   *
   * @param starts has one more value than there are lines
   * @param values null if all are 1
   */
  public static void read(
      Shape shape,
      boolean byRows,
      ValueStream starts,
      ValueStream places,
      @Nullable ValueStream values,
      Entries into)
      throws IOException {
    int lines = byRows ? shape.rows() : shape.cols();
    int lineLength = byRows ? shape.cols() : shape.rows();
    long held = values == null ? places.length : Math.min(places.length, values.length);
    long done = starts.nextWithin(0, 0);
    for (int line = 0; line < lines; line++) {
      for (long end = starts.nextWithin(done, held); done < end; done++) {
        int place = (int) places.nextWithin(0, lineLength - 1L);
        into.add(byRows ? line : place, byRows ? place : line, values == null ? 1 : values.next());
      }
    }
  }
}
