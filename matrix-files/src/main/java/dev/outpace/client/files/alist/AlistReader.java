package dev.outpace.client.files.alist;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.sparse.Entries;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.NumberTokens;
import dev.outpace.client.files.text.Text;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Reads MacKay's alist, in which LDPC codes are published. It gives the numbers of columns and of
 * rows, the largest weight (count of ones) of each, every column's weight, every row's weight, the
 * rows of each column's ones, and the columns of each row's ones. Lists may be padded with zeros.
 */
public final class AlistReader {
  private final Input input;
  private final NumberTokens tokens;

  private AlistReader(Input input, NumberTokens tokens) {
    this.input = input;
    this.tokens = tokens;
  }

  /** Whether the first four lines have the lengths that the first calls for, as no table has. */
  public static boolean recognizes(Text text) throws IOException {
    try (Text.Lines lines = text.lines()) {
      Cells sizes = nextLine(lines);
      return sizes.size() == 2
          && (sizes.count(0) != 2 || sizes.count(1) != 2)
          && nextLine(lines).size() == 2
          && nextLine(lines).size() == sizes.count(0)
          && nextLine(lines).size() == sizes.count(1)
          && nextLine(lines).size() > 0;
    }
  }

  private static Cells nextLine(Text.Lines lines) throws IOException {
    for (String line; (line = lines.next()) != null; ) {
      if (!Text.trim(line).isEmpty() && !NumberTokens.isComment(line)) {
        return new Cells(lines.number(), line, ' ');
      }
    }
    return new Cells(lines.number(), "", ' ');
  }

  public static Content open(Input input, Text text) throws IOException {
    try (Text.Lines lines = text.lines()) {
      Cells sizes = nextLine(lines);
      if (sizes.size() == 3 && sizes.count(2) > 2) {
        throw input.refuse(
            "is an alist over GF(%d), and only binary ones are read; save the matrix as Matrix Market",
            sizes.count(2));
      }
      if (sizes.size() != 2 || sizes.count(0) < 0 || sizes.count(1) < 0) {
        throw input.refuse(
            "has %s on line %d; start an alist with its numbers of columns and of rows",
            Input.quote(sizes.raw), sizes.line);
      }
      Shape shape = Shape.of(input, sizes.count(1), sizes.count(0));
      if (shape.rows() + shape.cols() > input.bytes.size() / 2) {
        throw input.refuse(
            "is truncated: it claims %d x %d but has only %d bytes; copy or save it again",
            shape.rows(), shape.cols(), input.bytes.size());
      }
      return new AlistReader(input, new NumberTokens(input, lines, line -> false)).read(shape);
    }
  }

  private Content read(Shape shape) throws IOException {
    long heaviestCol = tokens.whole("a column's weight", 0, shape.rows());
    long heaviestRow = tokens.whole("a row's weight", 0, shape.cols());
    int[] colWeights = weights(shape.cols(), heaviestCol);
    int[] rowWeights = weights(shape.rows(), heaviestRow);
    Entries entries = new Entries(input, shape, Entries.Sum.LOGICAL);
    // The two halves are compared by a hash of each row, so that neither has to be kept.
    long[] hashes = new long[shape.rows()];
    for (int col = 0; col < shape.cols(); col++) {
      for (int row : list("a row", colWeights[col], shape.rows())) {
        entries.add(row, col, 1);
        hashes[row] += hash(col);
      }
    }
    for (int row = 0; row < shape.rows(); row++) {
      int[] cols = list("a column", rowWeights[row], shape.cols());
      if (Arrays.stream(cols).mapToLong(AlistReader::hash).sum() != hashes[row]) {
        throw input.refuse(
            "has other ones for row %d (near line %d) than its columns list; correct one of the two",
            row + 1, tokens.line());
      }
    }
    while (tokens.hasNext()) {
      tokens.whole("only padding", 0, 0);
    }
    entries.finish();
    return new Content(input, shape, "alist", List.of(), entries);
  }

  private int[] weights(int count, long heaviest) throws IOException {
    int[] weights = new int[count];
    for (int i = 0; i < count; i++) {
      weights[i] = (int) tokens.whole("a weight", 0, heaviest);
    }
    return weights;
  }

  /** The places of one line's ones, counted from 0. */
  private int[] list(String what, int weight, int size) throws IOException {
    int[] places = new int[weight];
    for (int i = 0; i < weight; ) {
      int place = (int) tokens.whole(what, 0, size);
      if (place > 0) {
        places[i++] = place - 1;
      }
    }
    Arrays.sort(places);
    if (IntStream.range(1, weight).anyMatch(i -> places[i] == places[i - 1])) {
      throw input.refuse(
          "lists %s twice near line %d; list each once, counting from 1", what, tokens.line());
    }
    return places;
  }

  private static long hash(int col) {
    return new SplittableRandom(col).nextLong();
  }
}
