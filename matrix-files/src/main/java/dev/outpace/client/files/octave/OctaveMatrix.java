package dev.outpace.client.files.octave;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Rows;
import dev.outpace.client.files.input.Shape;
import dev.outpace.client.files.input.Variables;
import dev.outpace.client.files.sparse.Entries;
import dev.outpace.client.files.text.NumberReader;
import dev.outpace.client.files.text.NumberTokens;
import dev.outpace.client.files.text.Text;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the values of one real variable in Octave's text. */
final class OctaveMatrix {
  private static final Pattern TYPES =
      Pattern.compile(
          "bool|(?:(?:float|u?int(?:8|16|32|64)) )?(?:scalar|matrix)|(?:double_)?range|null_matrix"
              + "|(?:bool|sparse|sparse bool|diagonal|float diagonal|permutation) matrix");

  private final Input input;
  private final OctaveHeader header;
  private final String type;
  private final NumberTokens tokens;
  private final NumberReader numbers;

  private OctaveMatrix(Input input, Text text, Text.Lines lines) throws IOException {
    this.input = input;
    this.header = new OctaveHeader(input, lines);
    this.type = header.type();
    this.tokens = new NumberTokens(input, lines, OctaveHeader::startsVariable);
    this.numbers = new NumberReader(input, text, false, !type.contains("int"));
  }

  static boolean reads(String type) {
    return TYPES.matcher(type).matches();
  }

  /** Reads the variable whose name is on this line. */
  static Content read(Input variable, Text text, long line) throws IOException {
    try (Text.Lines lines = text.lines()) {
      while (lines.number() < line - 1 && lines.peek() != null) {
        lines.next();
      }
      OctaveMatrix matrix = new OctaveMatrix(variable, text, lines);
      Content content = matrix.type.endsWith("range") ? matrix.range() : matrix.entries();
      matrix.tokens.requireEnd();
      return content;
    }
  }

  private Content range() throws IOException {
    OctaveRange range = new OctaveRange(value(), value(), value());
    return content(Variables.shape(input, 1, range.count()), range);
  }

  private Content entries() throws IOException {
    boolean permutation = type.startsWith("permutation");
    Shape shape =
        permutation
            ? Variables.shape(input, header.count("size"), header.count("size"))
            : Variables.shape(input, type.endsWith("matrix") ? header.sizes() : new long[] {1, 1});
    Entries entries = new Entries(input, shape, Entries.Sum.REAL);
    if (permutation) {
      readPermutation(shape.rows(), entries);
    } else if (type.startsWith("sparse")) {
      for (long left = header.count("nnz"); left > 0; left--) {
        entries.add(place("a row", shape.rows()), place("a column", shape.cols()), value());
      }
    } else if (type.contains("diagonal")) {
      for (int i = 0; i < Math.min(shape.rows(), shape.cols()); i++) {
        entries.add(i, i, value());
      }
    } else {
      readDense(shape, entries);
    }
    entries.finish();
    return content(shape, entries);
  }

  /** Values go by rows after "# rows:", and by columns after "# ndims:". */
  private void readDense(Shape shape, Entries entries) throws IOException {
    boolean byColumns = header.has("ndims");
    for (long i = 0; i < shape.values(); i++) {
      long row = byColumns ? i % shape.rows() : i / shape.cols();
      long col = byColumns ? i / shape.rows() : i % shape.cols();
      entries.add((int) row, (int) col, value());
    }
  }

  /** With the orientation c, each column gives the row of its 1; with r, each row the column. */
  private void readPermutation(int size, Entries entries) throws IOException {
    String orientation = header.text("orient");
    if (!List.of("c", "r").contains(orientation)) {
      throw header.damaged("orient");
    }
    boolean byColumns = orientation.equals("c");
    BitSet seen = new BitSet();
    for (int i = 0; i < size; i++) {
      int place = place("a position", size);
      if (seen.get(place)) {
        throw input.refuse(
            "repeats a position of its permutation on line %d; save it again from Octave",
            tokens.line());
      }
      seen.set(place);
      entries.add(byColumns ? place : i, byColumns ? i : place, 1);
    }
  }

  private int place(String what, int size) throws IOException {
    return (int) tokens.whole(what, 1, size) - 1;
  }

  private double value() throws IOException {
    double value = tokens.value(numbers);
    return type.startsWith("float") ? (double) (float) value : value;
  }

  private Content content(Shape shape, Rows rows) {
    return new Content(input, shape, "Octave text, " + type, List.of(), rows);
  }
}
