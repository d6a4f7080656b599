package dev.outpace.lab.results;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Made-up results whose statistics are easy to work out by hand. */
public final class Samples {
  public static final Variant FAST = new Variant("bd-ir", "edge", "paper", "all");
  public static final Variant SLOW = new Variant("uncoded", "edge", "paper", "all");

  private Samples() {}

  /** With a model of 10 ms, a bound of 8 ms, and 100 of 125 products used. */
  public static Row answered(
      int point, Variant variant, long request, double sentMs, double wallMs) {
    return answered(point, "1", variant, request, sentMs, wallMs, 0);
  }

  /** The second node is {@code lagMs} behind its pace. */
  public static Row answered(
      int point,
      String seed,
      Variant variant,
      long request,
      double sentMs,
      double wallMs,
      double lagMs) {
    List<Row.Node> nodes = List.of(new Row.Node(100, 0.5, 6, 0), new Row.Node(25, 1.5, 7, lagMs));
    return new Row(
        point,
        seed,
        variant,
        variant.equals(SLOW) ? "none" : "reed-solomon-blocks",
        request,
        Status.OK,
        false,
        "",
        sentMs,
        0,
        wallMs,
        10,
        1.5,
        12.0,
        8,
        List.of(1.0, 5.0),
        new Row.Work("00ff", 0.25, 1.5, 5, 0.5, 0.5, 1, 0.75, 0, "interpolation", 100, 1, nodes));
  }

  public static Row unanswered(Status status, double sentMs, double wallMs, String error) {
    return new Row(
        1,
        "1",
        FAST,
        "reed-solomon-blocks",
        999,
        status,
        false,
        error,
        sentMs,
        0,
        wallMs,
        10,
        0,
        12.0,
        8,
        List.of(1.0, 5.0),
        null);
  }

  public static RunRecord.Fault kill(double atMs) {
    return new RunRecord.Fault(
        atMs, atMs + 2, "kill", "edge-1", List.of("edge-1"), false, null, true, "applied");
  }

  public static RunRecord.Point point(int number, String delay, RunRecord.Fault... faults) {
    return point(number, "1", Map.of("delay", delay), null, faults);
  }

  public static RunRecord.Point point(int number, Map<String, String> settings) {
    return point(number, "1", settings, null);
  }

  /** Both variants have a capacity of 50 requests a second. */
  public static RunRecord.Point underLoad(int number, String seed, int rate) {
    return point(number, seed, Map.of("rate", Integer.toString(rate)), rate / 50.0);
  }

  private static RunRecord.Point point(
      int number,
      String seed,
      Map<String, String> settings,
      @Nullable Double load,
      RunRecord.Fault... faults) {
    return new RunRecord.Point(
        number,
        seed,
        settings,
        10,
        false,
        10,
        load == null,
        true,
        37,
        List.of("plain"),
        List.of(
            new RunRecord.Design(FAST, "bd-ir", "reed-solomon-blocks", 0.5, 1, 100, 1, 50.0, load),
            new RunRecord.Design(SLOW, "uncoded", "none", 1, 1, 50, 0, 50.0, load)),
        new RunRecord.WarmUp(1, 10, 0, 0),
        List.of(faults),
        null,
        new RunRecord.Models(2, List.of()));
  }

  public static RunRecord run(String title, RunRecord.Point... points) {
    boolean swept = points[points.length - 1].point() > 1;
    List<String> keys = swept ? List.copyOf(points[0].settings().keySet()) : List.of();
    List<Integer> numbers = Stream.of(points).map(RunRecord.Point::point).distinct().toList();
    return new RunRecord(
        RunRecord.FORMAT_VERSION,
        title,
        "2026-01-01T00:00:00Z",
        "1",
        RunRecord.COMPLETE,
        new RunRecord.Machine("0.1.0", "17", "Linux", 2),
        keys,
        List.of(points),
        false,
        swept ? List.of(new RunRecord.Sweep("", keys, numbers)) : List.of(),
        List.of(),
        Map.of());
  }

  public static ResultFolder write(Path path, RunRecord run, List<Row> rows) throws IOException {
    ResultFolder folder = ResultFolder.create(path, false);
    RequestsCsv format = new RequestsCsv(3);
    try (OutputStream out = folder.begin(format)) {
      for (Row row : rows) {
        out.write(format.line(row).getBytes(StandardCharsets.UTF_8));
      }
    }
    folder.write(run);
    return folder;
  }
}
