package dev.outpace.cli.model;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.cli.common.ProgressMeter;
import dev.outpace.client.files.MatrixFile;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows how a matrix file is read. */
@Command(name = "inspect", description = "Show how a matrix file is read, without a cluster.")
public final class InspectCommand implements Callable<Integer> {
  private static final int PREVIEW_ROWS = 5;
  private static final int PREVIEW_COLS = 8;

  @Parameters(
      paramLabel = "FILE",
      description = "A matrix, such as .npy, .mat or CSV; see docs/reference/files.md.")
  Path path = Path.of("");

  @Option(names = "--json", description = "Print one JSON document.")
  boolean json;

  @Mixin FileOptions files = new FileOptions();

  private final List<List<Double>> preview = new ArrayList<>();
  private Field field = Field.GF2;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private double sum;

  record Report(
      String format,
      int rows,
      int cols,
      boolean oneDimensional,
      String field,
      double min,
      double max,
      double sum,
      List<List<Double>> preview,
      List<String> previewRowNames,
      List<String> notices) {}

  @Override
  public Integer call() throws IOException {
    MatrixFile file = FileOptions.open(path, files.forModel());
    try (ProgressMeter progress = new ProgressMeter("Reading", file.rows())) {
      file.read(
          (row, values) -> {
            add(row, values);
            progress.stepTo(row + 1L);
            return true;
          });
    }
    Report report =
        new Report(
            file.format(),
            file.rows(),
            file.cols(),
            file.oneDimensional(),
            field.label(),
            min,
            max,
            sum,
            preview,
            file.rowNames().stream().limit(PREVIEW_ROWS).toList(),
            file.notices());
    if (json) {
      Console.json(report);
    } else {
      print(report);
    }
    return 0;
  }

  private void add(int row, double[] values) {
    for (int col = 0; col < values.length; col++) {
      double value = values[col];
      if (!Double.isFinite(value)) {
        throw new BadInputException(
            "%s has %s at row %s, column %s, which no field holds; replace it with a finite number."
                .formatted(path, value, row + 1, col + 1));
      }
      min = value < min ? value : min;
      max = value > max ? value : max;
      sum += value;
    }
    if (field != Field.REAL) {
      Field needed = Field.narrowest(values);
      field = needed.compareTo(field) > 0 ? needed : field;
    }
    if (row < PREVIEW_ROWS) {
      preview.add(Arrays.stream(values).limit(PREVIEW_COLS).boxed().toList());
    }
  }

  private void print(Report report) {
    String shape =
        report.oneDimensional()
            ? "a vector of " + report.rows()
            : report.rows() + " x " + report.cols();
    Console.table(
        List.of(
            List.of("Format", report.format()),
            List.of("Shape", shape),
            List.of("Field", report.field()),
            List.of("Values", "from " + show(min) + " to " + show(max) + ", sum " + show(sum))));
    List<List<String>> lines = new ArrayList<>();
    for (int row = 0; row < preview.size(); row++) {
      List<String> line = new ArrayList<>();
      if (!report.previewRowNames().isEmpty()) {
        line.add(report.previewRowNames().get(row));
      }
      preview.get(row).forEach(value -> line.add(show(value)));
      line.add(report.cols() > PREVIEW_COLS ? "..." : "");
      lines.add(line);
    }
    Console.result("");
    Console.table(lines);
    if (report.rows() > PREVIEW_ROWS) {
      Console.result("...");
    }
  }

  private static String show(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 0x1p53) {
      return Long.toString((long) value);
    }
    return String.format(Locale.ROOT, "%.6g", value)
        .replaceFirst("(?:(\\.\\d*[1-9])|\\.)0*(e|$)", "$1$2");
  }
}
