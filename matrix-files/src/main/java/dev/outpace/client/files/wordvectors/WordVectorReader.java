package dev.outpace.client.files.wordvectors;

import dev.outpace.client.MatrixSource.RowVisitor;
import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.ReadSettings;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.text.Cells;
import dev.outpace.client.files.text.NumberReader;
import dev.outpace.client.files.text.NumberTokens;
import dev.outpace.client.files.text.Spelling;
import dev.outpace.client.files.text.Text;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Reads word vectors as text: on each line a word, then its values. word2vec, fastText and node2vec
 * start with a line that gives the shape, and GloVe does not. The words become the row names.
 */
public final class WordVectorReader {
  /** GloVe's smallest. Narrower files without a shape are read as tables, which have comments. */
  private static final int LEAST_GLOVE_DIMENSION = 25;

  private static final int SAMPLED_LINES = 8;
  private static final Pattern WORD = Pattern.compile("[^\\d\"]*+");

  private final Input input;
  private final Text text;
  private final int dimension;

  /** The line that gives the shape, or 0. */
  private final long shapeLine;

  private final long claimedRows;

  private WordVectorReader(
      Input input, Text text, int dimension, long shapeLine, long claimedRows) {
    this.input = input;
    this.text = text;
    this.dimension = dimension;
    this.shapeLine = shapeLine;
    this.claimedRows = claimedRows;
  }

  /** A reader, if the file has this format and no flag says that it is a table. */
  public static Optional<WordVectorReader> of(Input input, Text text) throws IOException {
    ReadSettings options = input.options;
    if (Boolean.FALSE.equals(options.rowNames())
        || Boolean.TRUE.equals(options.decimalComma())
        || Boolean.TRUE.equals(options.bits())
        || options.indexColumns() != null
        || (options.delimiter() != null && !Character.isWhitespace(options.delimiter()))) {
      return Optional.empty();
    }
    List<WordLine> sample = new ArrayList<>();
    try (Text.Lines lines = text.lines()) {
      for (String line; sample.size() < SAMPLED_LINES && (line = lines.next()) != null; ) {
        // The shape counts even if it is the last of the lines to skip.
        if (!Text.trim(line).isEmpty() && lines.number() >= options.skipLines()) {
          sample.add(WordLine.of(lines.number(), line));
          if (sample.get(sample.size() - 1).numbers().size() == 0 || line.length() > 1 << 16) {
            break;
          }
        }
      }
    }
    if (sample.size() < 2) {
      return Optional.empty();
    }
    WordLine first = sample.get(0);
    int second = sample.get(1).numbers().size();
    long rows = new Cells(0, first.word(), ' ').count(0);
    if (rows > 0
        && first.numbers().size() == 1
        && first.numbers().count(0) == second
        && (second > 1 || areWords(sample.subList(1, sample.size())))) {
      return Optional.of(new WordVectorReader(input, text, second, first.numbers().line, rows));
    }
    boolean glove =
        options.skipLines() == 0
            && options.delimiter() == null
            && !Boolean.TRUE.equals(options.header())
            && second >= LEAST_GLOVE_DIMENSION
            && areWords(sample)
            && !NumberTokens.isComment(first.word())
            && first.numbers().raw.contains(".")
            && sample.stream().allMatch(line -> isVector(line.withWordUpTo(second), second));
    return glove ? Optional.of(new WordVectorReader(input, text, second, 0, 0)) : Optional.empty();
  }

  private static boolean areWords(List<WordLine> lines) {
    long words =
        lines.stream()
            .map(WordLine::word)
            .filter(word -> WORD.matcher(word).matches() && !Spelling.isValue(word))
            .count();
    return 2 * words > lines.size();
  }

  private static boolean isVector(WordLine line, int dimension) {
    Cells numbers = line.numbers();
    return numbers.size() == dimension
        && !numbers.raw.contains(",")
        && !numbers.raw.contains("\t")
        && numbers.sample(0).stream().allMatch(Spelling::isNumber);
  }

  public Content open() throws IOException {
    List<String> words = new ArrayList<>();
    pass(word -> words.add(Text.printable(word)), (row, values) -> row < Limits.DIMENSION);
    Shape shape = Shape.of(input, words.size(), dimension);
    if (shapeLine > 0) {
      checkRows(words);
    }
    input.notice("read the first column (" + Input.quote(words.get(0)) + " ...) as row names");
    text.noticeUndecoded(words);
    String format = (shapeLine > 0 ? "word2vec" : "GloVe") + " text, " + text.charset;
    return new Content(input, shape, format, words, visitor -> pass(word -> {}, visitor));
  }

  /** Ids that are numbers are dropped only if the file bears out its first line in full. */
  private void checkRows(List<String> words) {
    ReadSettings options = input.options;
    String skip = options.flag("skip-lines", "" + shapeLine);
    boolean miscounted = words.size() != claimedRows;
    if (miscounted && options.skipLines() < shapeLine) {
      throw input.refuse(
          "has %d vectors, but line %d claims %d; copy it again, or give %s to read those it has",
          words.size(), shapeLine, claimedRows, skip);
    }
    if (options.rowNames() == null
        && words.stream().allMatch(Spelling::isValue)
        && (miscounted
            || !words.stream().allMatch(word -> word.chars().allMatch(Character::isDigit))
            || Set.copyOf(words).size() < words.size())) {
      throw input.refuse(
          "has numbers in column 1 that could be an index or values; give %s, or %s %s",
          options.flag("row-names", "yes"), skip, options.flag("row-names", "no"));
    }
  }

  private void pass(Consumer<String> words, RowVisitor visitor) throws IOException {
    NumberReader reader = new NumberReader(input, text, false, false);
    double[] values = new double[dimension];
    int row = 0;
    try (Text.Lines lines = text.lines()) {
      for (String line; (line = lines.next()) != null; ) {
        if (lines.number() <= shapeLine || Text.trim(line).isEmpty()) {
          continue;
        }
        WordLine split = WordLine.of(lines.number(), line).withWordUpTo(dimension);
        Cells numbers = split.numbers();
        if (numbers.size() != dimension || numbers.raw.indexOf(',') >= 0) {
          throw input.refuse(
              "has %s on line %d, where a word and %d plain numbers belong; correct the line or remove it",
              Input.quote(line), numbers.line, dimension);
        }
        for (int col = 0; col < dimension; col++) {
          values[col] = reader.read(numbers, col);
        }
        words.accept(split.word());
        if (!visitor.visit(row++, values)) {
          return;
        }
      }
    }
  }
}
