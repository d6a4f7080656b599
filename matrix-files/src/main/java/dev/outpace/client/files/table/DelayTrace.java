package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Content;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.input.Shape;
import java.util.List;

/**
 * Recorded delays.
 *
 * @param millis a row for each request, and a column for each node
 * @param sources where the file has each node's delays, such as "column 3 ('n1')"
 * @param vouched whether names in the file, or the user, said which way round the table is
 * @param headingUnit the milliseconds in the unit of its headings, by which the values have been
 *     multiplied; 1 if they have none
 * @param notices sentences about what was skipped or assumed
 */
@SuppressWarnings("ArrayRecordComponent")
public record DelayTrace(
    double[][] millis,
    List<String> sources,
    boolean vouched,
    double headingUnit,
    List<String> notices) {
  /** As the matrix of this file. */
  public Content asContent(Input file) {
    return new Content(
        file,
        Shape.of(file, millis.length, sources.size()),
        "a delay trace",
        List.of(),
        visitor -> {
          int row = 0;
          while (row < millis.length && visitor.visit(row, millis[row].clone())) {
            row++;
          }
        });
  }
}
