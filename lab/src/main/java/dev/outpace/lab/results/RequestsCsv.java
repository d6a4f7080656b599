package dev.outpace.lab.results;

import com.google.common.base.CharMatcher;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The format of {@code requests.csv}. */
public final class RequestsCsv {
  private static final CSVFormat FORMAT = CSVFormat.DEFAULT;
  private static final List<String> WORK_COLUMNS =
      List.of(
          "compute_ms",
          "decode_ms",
          "downlink_ms",
          "products",
          "used_products",
          "batching_ms",
          "decoder",
          "batch");

  private static final List<String> MORE_WORK_COLUMNS =
      List.of("wait_ms", "link_ms", "hidden_ms", "user_wait_ms", "decoding");

  private final int edges;

  /** A format with columns for this many edge nodes. */
  public RequestsCsv(int edges) {
    this.edges = edges;
  }

  String header() {
    List<String> names = new ArrayList<>();
    Collections.addAll(
        names, "scheme", "decode_at", "request", "status", "wall_ms", "model_ms", "bound_ms");
    names.addAll(WORK_COLUMNS);
    for (String column : List.of("delay_ms_", "products_", "last_ms_", "lag_ms_")) {
      for (int node = 1; node <= edges; node++) {
        names.add(column + node);
      }
    }
    Collections.addAll(
        names, "stop", "point", "sent_ms", "send_lag_ms", "seed", "queue_ms", "paper_ms");
    names.addAll(MORE_WORK_COLUMNS);
    for (int node = 1; node <= edges; node++) {
      names.add("wait_ms_" + node);
    }
    Collections.addAll(names, "policy", "code", "hung", "error", "format_version");
    return FORMAT.format(names.toArray()) + "\n";
  }

  /** One line, whatever the row holds. */
  public String line(Row row) {
    List<Object> cells = new ArrayList<>();
    Collections.addAll(
        cells,
        row.variant().scheme(),
        row.variant().decodeAt(),
        row.request(),
        row.status().label(),
        millis(row.wallMs()),
        millis(row.modelMs()),
        millis(row.boundMs()));
    Row.Work work = row.work();
    if (work == null) {
      cells.addAll(Collections.nCopies(WORK_COLUMNS.size(), ""));
    } else {
      Collections.addAll(
          cells,
          millis(work.computeMs()),
          millis(work.decodeMs()),
          millis(work.downlinkMs()),
          work.products(),
          work.usedProducts(),
          millis(work.batchingMs()),
          work.decoder(),
          work.batch());
    }
    List<Row.Node> nodes = work == null ? List.of() : work.nodes();
    perNode(cells, row.delayMs(), RequestsCsv::millis);
    perNode(cells, nodes, Row.Node::products);
    perNode(cells, nodes, node -> millis(node.lastMs()));
    perNode(cells, nodes, node -> millis(node.lagMs()));
    Collections.addAll(
        cells,
        row.variant().stop(),
        row.point(),
        millis(row.sentMs()),
        millis(row.sendLagMs()),
        row.seed(),
        millis(row.queueMs()),
        millis(row.paperMs()));
    if (work == null) {
      cells.addAll(Collections.nCopies(MORE_WORK_COLUMNS.size(), ""));
    } else {
      Collections.addAll(
          cells,
          millis(work.waitMs()),
          millis(work.linkMs()),
          millis(work.hiddenMs()),
          millis(work.userWaitMs()),
          inert(work.decoding()));
    }
    perNode(cells, nodes, node -> millis(node.waitMs()));
    Collections.addAll(
        cells,
        inert(row.variant().policy()),
        inert(row.code()),
        row.hung() ? 1 : 0,
        inert(row.error()),
        RunRecord.FORMAT_VERSION);
    return FORMAT.format(cells.toArray()) + "\n";
  }

  private <T> void perNode(List<Object> cells, List<T> values, Function<T, Object> cell) {
    for (int node = 0; node < edges; node++) {
      cells.add(node < values.size() ? cell.apply(values.get(node)) : "");
    }
  }

  private static String millis(@Nullable Double value) {
    return value == null ? "" : BigDecimal.valueOf(Math.round(value * 1e4), 4).toPlainString();
  }

  /** Keeps a message on one line, and keeps spreadsheets from reading it as a formula. */
  public static String inert(String text) {
    String line = CharMatcher.whitespace().trimAndCollapseFrom(text, ' ');
    return !line.isEmpty() && "=+@-".indexOf(line.charAt(0)) >= 0 ? "'" + line : line;
  }

  /**
   * Reads every row but a last one that was cut short.
   *
   * @param seedOfPoint for format 1, which has one seed a point and no column for it
   */
  static List<Row> read(Path file, IntFunction<String> seedOfPoint) throws IOException {
    String text = withoutTornRow(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
    CSVFormat format = FORMAT.builder().setHeader().setSkipHeaderRecord(true).setTrim(true).get();
    List<Row> rows = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(text.replace("\uFEFF", ""), format)) {
      for (CSVRecord record : parser) {
        rows.add(row(record, seedOfPoint));
      }
    } catch (IllegalArgumentException | UncheckedIOException e) {
      throw new BadInputException(
          "Row %d of %s is damaged (%s); mend or delete that line."
              .formatted(rows.size() + 1, file, e.getMessage()),
          e);
    }
    return rows;
  }

  private static String withoutTornRow(String text) {
    int start = text.lastIndexOf('\n') + 1;
    String last = text.substring(start);
    String header = text.lines().findFirst().orElse("");
    boolean whole =
        !last.endsWith(",")
            && count(last, '"') % 2 == 0
            && count(last, ',') >= count(header, ',')
            && !last.endsWith("\"");
    return whole ? text : text.substring(0, start);
  }

  private static long count(String line, char mark) {
    return line.chars().filter(c -> c == mark).count();
  }

  private static Row row(CSVRecord record, IntFunction<String> seedOfPoint) {
    List<Double> delays = new ArrayList<>();
    List<Row.Node> nodes = new ArrayList<>();
    for (int node = 1; has(record, "delay_ms_" + node); node++) {
      delays.add(number(record, "delay_ms_" + node));
      if (has(record, "products_" + node)) {
        nodes.add(
            new Row.Node(
                Long.parseLong(record.get("products_" + node)),
                numberOrZero(record, "wait_ms_" + node),
                number(record, "last_ms_" + node),
                number(record, "lag_ms_" + node)));
      }
    }
    int point = Integer.parseInt(record.get("point"));
    return new Row(
        point,
        has(record, "seed") ? record.get("seed") : seedOfPoint.apply(point),
        new Variant(
            record.get("scheme"),
            record.get("decode_at"),
            record.get("stop"),
            has(record, "policy") ? record.get("policy") : ""),
        has(record, "code") ? record.get("code") : "",
        Long.parseLong(record.get("request")),
        Status.valueOf(record.get("status").toUpperCase(Locale.ROOT)),
        record.get("hung").equals("1"),
        record.get("error"),
        number(record, "sent_ms"),
        number(record, "send_lag_ms"),
        number(record, "wall_ms"),
        number(record, "model_ms"),
        numberOrZero(record, "queue_ms"),
        numberOrNull(record, "paper_ms"),
        number(record, "bound_ms"),
        delays,
        has(record, "compute_ms") ? work(record, nodes) : null);
  }

  private static Row.Work work(CSVRecord record, List<Row.Node> nodes) {
    return new Row.Work(
        record.get("batch"),
        number(record, "batching_ms"),
        numberOrZero(record, "wait_ms"),
        number(record, "compute_ms"),
        numberOrZero(record, "link_ms"),
        number(record, "decode_ms"),
        number(record, "downlink_ms"),
        numberOrNull(record, "hidden_ms"),
        numberOrZero(record, "user_wait_ms"),
        has(record, "decoding") ? record.get("decoding") : "",
        Long.parseLong(record.get("used_products")),
        Integer.parseInt(record.get("decoder")),
        nodes);
  }

  private static boolean has(CSVRecord record, String column) {
    return record.isMapped(column) && !record.get(column).isEmpty();
  }

  /** For a figure that format 1 did not record. */
  private static @Nullable Double numberOrNull(CSVRecord record, String column) {
    return has(record, column) ? number(record, column) : null;
  }

  /** For a wait that did not exist in format 1. */
  private static double numberOrZero(CSVRecord record, String column) {
    return has(record, column) ? number(record, column) : 0;
  }

  private static double number(CSVRecord record, String column) {
    double value = Double.parseDouble(record.get(column));
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(column + " is " + value);
    }
    return value;
  }
}
