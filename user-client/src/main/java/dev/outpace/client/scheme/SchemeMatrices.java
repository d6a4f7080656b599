package dev.outpace.client.scheme;

import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.files.NonZeros;
import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.scheme.Design;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the generator G and the assignment A of a scheme file, neither of them made dense. */
final class SchemeMatrices {
  /** The assignment travels with the model to every node. */
  static final int MAX_ASSIGNED = 4_000_000;

  private static final ReadOptions NUMBERS_ALONE =
      ReadOptions.AUTO.withHeader(false).withRowNames(false).withDecimalComma(false);

  private final Path path;
  private final Consumer<String> notices;
  private final MatrixFile matrix;

  /**
   * Where a scheme file says that one of its matrices is.
   *
   * @param key generator or assignment
   * @param variable the variable or tensor, in a file that may hold several
   */
  record Source(String key, Path path, @Nullable String variable) {
    MatrixFile open(ReadOptions options) throws IOException {
      return MatrixFiles.open(path, variable == null ? options : options.withTensor(variable));
    }
  }

  private SchemeMatrices(Source source, Consumer<String> notices) throws IOException {
    this.path = source.path();
    this.notices = notices;
    this.matrix = open(source);
    matrix.notices().stream().filter(notice -> !notice.contains(" --")).forEach(notices);
  }

  static Generator generator(Source source, Consumer<String> notices) throws IOException {
    return new SchemeMatrices(source, notices).asGenerator();
  }

  /** Each node's coded blocks, counted from 0, for a generator with this many rows. */
  static int[][] queues(Source source, int blocks, Consumer<String> notices) throws IOException {
    return new SchemeMatrices(source, notices).asQueues(blocks);
  }

  /**
   * Rows such as 1,2,3 are usual in these matrices, and look like headers. So a file that is all
   * numbers is taken whole, and only one that is not gets its header and row names skipped.
   */
  private static MatrixFile open(Source source) throws IOException {
    try {
      return source.open(NUMBERS_ALONE);
    } catch (BadInputException whole) {
      try {
        return source.open(ReadOptions.AUTO);
      } catch (BadInputException guessed) {
        // The flags that the readers suggest are for W and X, and do not reach these files.
        String message = String.valueOf(whole.getMessage());
        String remedy =
            message.endsWith("--tensor NAME.")
                ? "; choose one, as in '%s: {file: %s, variable: NAME}'."
                    .formatted(source.key(), source.path().getFileName())
                : "; save one matrix of whole numbers, with commas between them and 0 in every gap.";
        throw new BadInputException(
            message.replaceFirst(";[^;]* --.*$", Matcher.quoteReplacement(remedy)), guessed);
      }
    }
  }

  private Generator asGenerator() throws IOException {
    if (matrix.rows() < matrix.cols()) {
      throw refusal(
          "The generator is %d x %d, as a parity-check matrix would be, whose transpose generates"
              + " another code; derive a generator from it, with a row for each coded block. Only if"
              + " it is a generator with a column for each coded block, transpose it.",
          matrix.rows(), matrix.cols());
    }
    Generator generator;
    try {
      Generator.Builder builder = Generator.builder(matrix.cols());
      NonZeros.read(
          matrix,
          (row, cols, values, count) -> {
            for (int i = 0; i < count; i++) {
              builder.add(cols[i], whole("generator", values[i], row, cols[i]));
            }
            builder.endRow();
          });
      generator = builder.build();
    } catch (BadInputException e) {
      throw inFile(e);
    }
    if (countsFromZero(IntStream.range(0, generator.columns()).map(col -> generator.get(0, col)))) {
      notices.accept(path + ": read 0, 1, 2, ... as the first row; if it is a header, remove it.");
    }
    if (countsFromZero(IntStream.range(0, generator.rows()).map(row -> generator.get(row, 0)))) {
      notices.accept(
          path + ": read 0, 1, 2, ... as the first column; if it numbers the rows, remove it.");
    }
    return generator;
  }

  /** As the header and the index that pandas writes do. */
  private static boolean countsFromZero(IntStream line) {
    int[] values = line.toArray();
    return values.length > 2 && IntStream.range(0, values.length).allMatch(i -> values[i] == i);
  }

  private int[][] asQueues(int blocks) throws IOException {
    int nodes = matrix.cols();
    if (nodes > Design.MAX_EDGES) {
      throw refusal(
          "The assignment has %,d columns, past the limit of %,d nodes; a column is one node's"
              + " queue, so transpose it if its rows are the queues.",
          nodes, Design.MAX_EDGES);
    }
    IntStream.Builder[] queues = new IntStream.Builder[nodes];
    Arrays.setAll(queues, node -> IntStream.builder());
    BitSet[] held = new BitSet[nodes];
    Arrays.setAll(held, node -> new BitSet());
    int[] lengths = new int[nodes];
    int[] assigned = {0};
    try {
      NonZeros.read(
          matrix,
          (row, cols, values, count) -> {
            for (int i = 0; i < count; i++) {
              int node = cols[i];
              int block = block(values[i], row, node, lengths[node]++, blocks);
              if (held[node].get(block)) {
                throw plain(
                    "The assignment has block %d twice in column %d; list a block once in a queue.",
                    block + 1, node + 1);
              }
              held[node].set(block);
              queues[node].add(block);
            }
            assigned[0] += count;
            if (assigned[0] > MAX_ASSIGNED) {
              throw plain(
                  "The assignment has more than the limit of %,d entries; use fewer, larger blocks.",
                  MAX_ASSIGNED);
            }
          });
    } catch (BadInputException e) {
      throw inFile(e);
    }
    return Arrays.stream(queues).map(queue -> queue.build().toArray()).toArray(int[][]::new);
  }

  /** The block, counted from 0, of an entry that has {@code above} blocks above it. */
  private static int block(double value, int row, int node, int above, int blocks) {
    long block = whole("assignment", value, row, node);
    if (above < row) {
      throw plain(
          "The assignment has a 0 above a block, in row %d of column %d, so it counts from 0; count"
              + " the blocks from 1, and use 0 only to end a short queue.",
          above + 1, node + 1);
    }
    if (block < 1 || block > blocks) {
      throw plain(
          "The assignment has block %d in row %d, column %d, which is out of range; give blocks from"
              + " 1 to %d, the rows of the generator, or 0 to end a short queue.",
          block, row + 1, node + 1, blocks);
    }
    return (int) block - 1;
  }

  private static long whole(String what, double value, int row, int col) {
    if (value != Math.rint(value) || Double.isInfinite(value)) {
      throw plain(
          "The %s has %s in row %d, column %d, which is not a whole number; %s.",
          what,
          value,
          row + 1,
          col + 1,
          what.equals("generator")
              ? "codes work in a finite field, even for real W, so scale each row to whole numbers"
              : "give the numbers of coded blocks, and 0 to end a short queue");
    }
    return (long) value;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private BadInputException refusal(String format, Object... arguments) {
    return inFile(plain(format, arguments));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static BadInputException plain(String format, Object... arguments) {
    return new BadInputException(String.format(Locale.ROOT, format, arguments));
  }

  private BadInputException inFile(BadInputException e) {
    String message = String.valueOf(e.getMessage());
    return message.startsWith(path.toString())
        ? e
        : new BadInputException(path + ": " + message, e);
  }
}
