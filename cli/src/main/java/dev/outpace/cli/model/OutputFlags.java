package dev.outpace.cli.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.files.ReadOptions;
import dev.outpace.client.files.ValueType;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where Y goes, for {@code infer} and {@code run}. */
final class OutputFlags {
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Hit(int row, @Nullable String label, Number score) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Ranking(int vector, @Nullable String label, List<Hit> best) {}

  @Option(
      names = {"-o", "--output"},
      paramLabel = "Y",
      description = "A .npy, .mtx, .csv or .tsv file for Y (default: CSV on stdout).")
  @Nullable Path output;

  @Option(names = "--top", paramLabel = "N", description = "Print each vector's N best rows.")
  @Nullable Integer top;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "For --top: a line for each row of W.")
  @Nullable Path labelFile;

  @Option(
      names = "--labels-from",
      paramLabel = "W",
      description = "For --top: a matrix file whose row names are the labels (default: W's own).")
  @Nullable Path labelMatrix;

  @Option(
      names = "--vector-labels",
      paramLabel = "FILE",
      description = "For --top: a line for each column of X.")
  @Nullable Path vectorLabelFile;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  private List<String> labels = List.of();
  private List<String> vectorLabels = List.of();

  /**
   * Finds what would go wrong with the output, before any work is done.
   *
   * @param rowNames the labels to use if no file gives them; may be empty
   */
  void prepare(int rows, int vectors, Supplier<List<String>> rowNames, FileOptions files)
      throws IOException {
    if (top == null && (labelFile != null || labelMatrix != null || vectorLabelFile != null)) {
      throw new BadInputException("Labels are shown only in a ranking; add --top N.");
    }
    if (labelFile != null && labelMatrix != null) {
      throw new BadInputException("--labels and --labels-from both name the rows; give one.");
    }
    if (top != null && top < 1) {
      throw new BadInputException("--top is " + top + "; give 1 or more.");
    }
    if (output != null) {
      MatrixFiles.checkWritable(output);
    }
    ReadOptions options = files.forLabels();
    if (labelFile != null) {
      labels = read(labelFile, options, rows, "rows of W");
    } else if (labelMatrix != null) {
      labels = MatrixFiles.open(labelMatrix, files.forModel()).rowNames();
      if (labels.size() != rows) {
        throw new BadInputException(
            "%s has %d row names for the %d rows of W; name the file that the model was loaded from."
                .formatted(labelMatrix, labels.size(), rows));
      }
    } else if (top != null) {
      labels = rowNames.get();
    }
    if (vectorLabelFile != null) {
      vectorLabels = read(vectorLabelFile, options, vectors, "columns of X");
    }
  }

  private static List<String> read(Path file, ReadOptions options, int count, String what)
      throws IOException {
    List<String> read = MatrixFiles.readLabels(file, options);
    if (read.size() != count) {
      throw new BadInputException(
          "%s has %d labels for the %d %s; give one a line, with no header."
              .formatted(file, read.size(), count, what));
    }
    return read;
  }

  void emit(Answers y) throws IOException {
    int vectors = y.columns().length;
    if (output != null) {
      MatrixFiles.write(
          output, MatrixFiles.ofColumns(y.columns()), ValueType.of(y.field()), y.single());
    }
    List<Ranking> rankings = new ArrayList<>();
    for (int vector = 0; top != null && vector < vectors; vector++) {
      rankings.add(rank(y, vector, top));
    }
    if (json) {
      Console.json(document(y, rankings));
      return;
    }
    if (top != null) {
      print(rankings);
    } else if (output == null) {
      IntStream.range(0, y.rows())
          .mapToObj(
              row -> row(y, row).stream().map(String::valueOf).collect(Collectors.joining(",")))
          .forEach(Console::result);
    }
    Console.notice(
        String.format(
            Locale.ROOT,
            "Y is %d x %d%s; the request took %.0f ms, connecting included.",
            y.rows(),
            vectors,
            output == null ? "" : " and is in " + output,
            y.wallNanos() / 1e6));
  }

  private Map<String, Object> document(Answers y, List<Ranking> rankings) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("rows", y.rows());
    document.put("vectors", y.columns().length);
    document.put("field", y.field().label());
    document.put("wall_ms", y.wallNanos() / 1e6);
    if (output != null) {
      document.put("output", output.toString());
    }
    if (top != null) {
      document.put("top", rankings);
    } else if (output == null) {
      document.put(
          "y",
          IntStream.range(0, y.rows())
              .mapToObj(row -> y.single() ? (Object) y.value(0, row) : row(y, row))
              .toList());
    }
    return document;
  }

  private static List<Number> row(Answers y, int row) {
    return IntStream.range(0, y.columns().length).mapToObj(vector -> y.value(vector, row)).toList();
  }

  private Ranking rank(Answers y, int vector, int count) {
    List<Hit> hits =
        y.best(vector, count).stream()
            .map(row -> new Hit(row, label(labels, row), y.value(vector, row)))
            .toList();
    return new Ranking(vector, label(vectorLabels, vector), hits);
  }

  private static void print(List<Ranking> rankings) {
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("vector", "rank", "row", "score"));
    for (Ranking ranking : rankings) {
      int rank = 1;
      for (Hit hit : ranking.best()) {
        String score =
            hit.score() instanceof Double real
                ? String.format(Locale.ROOT, "%.4g", real)
                : hit.score().toString();
        table.add(
            List.of(
                shown(ranking.label(), ranking.vector()),
                "" + rank++,
                shown(hit.label(), hit.row()),
                score));
      }
    }
    Console.table(table);
  }

  private static @Nullable String label(List<String> all, int index) {
    return all.isEmpty() ? null : all.get(index);
  }

  /** A label must not be able to steer the terminal. */
  private static String shown(@Nullable String label, int index) {
    return label == null ? Integer.toString(index) : label.replaceAll("\\p{Cc}", "?");
  }
}
