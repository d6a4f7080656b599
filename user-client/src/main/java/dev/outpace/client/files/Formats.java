package dev.outpace.client.files;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tells a file's format from its first bytes. */
final class Formats {
  private Formats() {}

  static MatrixFile open(Input input) throws IOException {
    if (new String(input.bytes.head(6), StandardCharsets.ISO_8859_1).equals(NpyReader.MAGIC)) {
      return NpyReader.open(input);
    }
    List<double[]> rows = new ArrayList<>();
    String text = new String(input.bytes.head(Integer.MAX_VALUE), StandardCharsets.UTF_8);
    for (String line : text.lines().toList()) {
      try {
        rows.add(Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray());
      } catch (NumberFormatException e) {
        throw input.refuse("has text on line %d; give numbers and commas", rows.size() + 1);
      }
      if (rows.get(rows.size() - 1).length != rows.get(0).length) {
        throw input.refuse("has another width on line %d; make all rows alike", rows.size());
      }
    }
    Shape shape = Shape.of(input, rows.size(), rows.isEmpty() ? 0 : rows.get(0).length);
    return new MatrixFile(
        input,
        shape,
        "text",
        List.of(),
        visitor -> {
          int row = 0;
          while (row < rows.size() && visitor.visit(row, rows.get(row).clone())) {
            row++;
          }
        });
  }
}
