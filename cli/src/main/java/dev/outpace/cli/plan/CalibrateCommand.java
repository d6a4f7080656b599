package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DirOption;
import dev.outpace.cli.common.ProgressMeter;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.numbers.Field;
import dev.outpace.lab.calibration.Calibration;
import dev.outpace.lab.calibration.Calibration.DecoderReport;
import dev.outpace.lab.calibration.Calibration.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code outpace calibrate}. */
@Command(
    name = "calibrate",
    description = {
      "Measure this machine's kernel, decoders and messages.",
      "The costs are saved in DIR/calibration.json, for plan and for every load."
    })
public final class CalibrateCommand implements Callable<Integer> {
  /** With less of a core than this, waiting for other programs shows in the medians. */
  private static final double QUIET_SHARE = 0.8;

  @Mixin DirOption cluster = new DirOption();

  @Option(
      names = "--rows",
      paramLabel = "N",
      description = "The rows to multiply; an edge node holds mu k (default: 10000).")
  int rows = 10_000;

  @Option(names = "--cols", paramLabel = "N", description = "The columns of W, r (default: 10000).")
  int cols = 10_000;

  @Option(names = "--users", paramLabel = "N", description = "Vectors in a batch, u (default: 10).")
  int users = 10;

  @Option(
      names = "--field",
      paramLabel = "FIELD",
      description = "gf2, int or real; the last two share their decoders (default: gf2).")
  String fieldName = "gf2";

  @Option(names = "--json", description = "Print one JSON document.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    Calibration calibration =
        new Calibration(cluster.dir, Field.parse(fieldName), rows, cols, users);
    Kernel.fallbackReason()
        .ifPresent(reason -> Console.notice("The plain kernel runs, because " + reason + "."));

    Report report;
    try (ProgressMeter progress = new ProgressMeter("Measuring", Calibration.STEPS)) {
      report = calibration.run(progress::stepTo);
    }
    if (report.coreShare() < QUIET_SHARE) {
      Console.notice(
          "The measurement had a core for only %d%% of the time, probably because other programs are running; calibrate again on a quiet machine."
              .formatted(Math.round(100 * report.coreShare())));
    }
    if (json) {
      Console.json(report);
    } else {
      print(report);
    }
    return 0;
  }

  private static void print(Report report) {
    Console.result(
        "Kernel %s, field %s: %s x %s times %s %s%s takes %s on one thread.%n"
            .formatted(
                report.kernel(),
                report.field(),
                report.rows(),
                report.cols(),
                report.users(),
                report.users() == 1 ? "vector" : "vectors",
                report.lanes() > report.users() ? " (in " + report.lanes() + " lanes)" : "",
                show(report.productMs())));
    List<List<String>> table = new ArrayList<>();
    String wide = "APPLY TO " + report.decoders().get(0).columns();
    table.add(List.of("DECODER", "ROWS", "PRODUCTS", "PLAN", "APPLY TO 1 COLUMN", wide));
    for (DecoderReport decoder : report.decoders()) {
      table.add(
          List.of(
              decoder.code(),
              String.valueOf(decoder.rows()),
              String.valueOf(decoder.products()),
              show(decoder.planMs()),
              show(decoder.applyOneMs()),
              show(decoder.applyMs())));
    }
    Console.table(table);
    Console.result(
        "%nA message of %d bytes takes %s of processor time, at both ends of a gRPC stream together."
            .formatted(report.messageBytes(), show(report.messageMs())));
    Console.notice("Saved the costs in " + report.file() + ".");
  }

  private static String show(double millis) {
    return String.format(Locale.ROOT, millis < 0.01 ? "%.5f ms" : "%.3f ms", millis);
  }
}
