package dev.outpace.cli.plan;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DirOption;
import dev.outpace.cli.common.Progress;
import dev.outpace.cli.plan.DecoderTrial.Timing;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.numbers.Field;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code outpace calibrate}. */
@Command(
    name = "calibrate",
    description = {
      "Measure this machine's kernel and decoders.",
      "The decoders' costs are saved in DIR/calibration.json, for plan and --scheme auto."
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

  record Report(
      String kernel,
      @Nullable String fallbackReason,
      String field,
      int rows,
      int cols,
      int users,
      int lanes,
      double productMs,
      List<DecoderReport> decoders,
      double coreShare,
      String file) {}

  record DecoderReport(
      String code,
      int rows,
      int products,
      int columns,
      double planMs,
      double applyOneMs,
      double applyMs) {}

  @Override
  public Integer call() throws IOException {
    Field field = Field.parse(fieldName);
    if (users < 1 || users > Limits.BATCH_VECTORS) {
      throw new BadInputException(
          "A batch cannot have %d vectors; give --users from 1 to %d."
              .formatted(users, Limits.BATCH_VECTORS));
    }
    KernelTrial kernel = new KernelTrial(field, rows, cols, users);
    CalibrationFile.checkWritable(cluster.dir);
    Kernel.fallbackReason()
        .ifPresent(reason -> Console.notice("The plain kernel runs, because " + reason + "."));

    Report report = measure(field, kernel);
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

  private Report measure(Field field, KernelTrial kernel) throws IOException {
    Arithmetic arithmetic = field.arithmetic();
    // Fewer columns would leave a column's cost in the noise, and more would take long.
    int columns = Math.max(10, Math.min(64, users));
    WarmTimer timer = new WarmTimer();
    List<Timing> timings = new ArrayList<>();
    double productNanos;
    try (Progress progress = new Progress("Measuring", 4)) {
      productNanos = kernel.medianNanos(timer);
      for (DecoderTrial trial :
          List.of(DecoderTrial.lt(), DecoderTrial.reedSolomon(), DecoderTrial.blocks())) {
        progress.stepTo(timings.size() + 1L);
        timings.add(trial.run(arithmetic, columns, timer));
      }
      progress.stepTo(4);
    }
    CalibrationFile.write(
        cluster.dir,
        arithmetic,
        new Costs(
            timings.get(0).costs(),
            timings.get(1).costs(),
            timings.get(2).costs(),
            Costs.defaults(arithmetic).messageNanos()));
    return new Report(
        Kernel.best().name(),
        Kernel.fallbackReason().orElse(null),
        field.label(),
        rows,
        cols,
        users,
        kernel.lanes(),
        productNanos / 1e6,
        timings.stream().map(timing -> describe(timing, columns)).toList(),
        timer.coreShare(),
        CalibrationFile.in(cluster.dir).toString());
  }

  private static DecoderReport describe(Timing timing, int columns) {
    DecoderTrial trial = timing.trial();
    return new DecoderReport(
        trial.name(),
        DecoderTrial.ROWS,
        trial.received() * trial.spec().symbolRows(),
        columns,
        timing.planNanos() / 1e6,
        timing.oneColumnNanos() / 1e6,
        timing.allColumnsNanos() / 1e6);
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
    Console.notice("Saved the decoders' costs in " + report.file() + ".");
  }

  private static String show(double millis) {
    return String.format(Locale.ROOT, millis < 0.01 ? "%.5f ms" : "%.3f ms", millis);
  }
}
