package dev.outpace.lab.calibration;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.numbers.Field;
import dev.outpace.lab.calibration.DecoderTrial.Timing;
import dev.outpace.runtime.CalibrationFile;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One measurement of this machine's kernel, decoders and transport. */
public final class Calibration {
  /** The kernel, the three decoders and the messages. */
  public static final int STEPS = 5;

  private final Path dir;
  private final Field field;
  private final int rows;
  private final int cols;
  private final int users;
  private final KernelTrial kernel;

  /** What was measured, as {@code calibrate --json} prints it. */
  public record Report(
      String kernel,
      @Nullable String fallbackReason,
      String field,
      int rows,
      int cols,
      int users,
      int lanes,
      double productMs,
      List<DecoderReport> decoders,
      int messageBytes,
      double messageMs,
      double coreShare,
      String file) {}

  /** The times of one decoder. */
  public record DecoderReport(
      String code,
      int rows,
      int products,
      int columns,
      double planMs,
      double applyOneMs,
      double applyMs) {}

  /** Refuses now whatever would stop the measurement or the saving of it. */
  public Calibration(Path dir, Field field, int rows, int cols, int users) throws IOException {
    if (users < 1 || users > Limits.BATCH_VECTORS) {
      throw new BadInputException(
          "A batch cannot have %d vectors; give --users from 1 to %d."
              .formatted(users, Limits.BATCH_VECTORS));
    }
    this.dir = dir;
    this.field = field;
    this.rows = rows;
    this.cols = cols;
    this.users = users;
    this.kernel = new KernelTrial(field, rows, cols, users);
    CalibrationFile.checkWritable(dir);
  }

  /** Measures, and saves the costs. {@code done} is told how many steps have ended. */
  public Report run(LongConsumer done) throws IOException {
    Arithmetic arithmetic = field.arithmetic();
    // Fewer columns would leave a column's cost in the noise, and more would take long.
    int columns = Math.max(10, Math.min(64, users));
    WarmTimer timer = new WarmTimer();
    List<Timing> timings = new ArrayList<>();
    double productNanos = kernel.medianNanos(timer);
    for (DecoderTrial trial :
        List.of(DecoderTrial.lt(), DecoderTrial.reedSolomon(), DecoderTrial.blocks())) {
      done.accept(timings.size() + 1L);
      timings.add(trial.run(arithmetic, columns, timer));
    }
    done.accept(STEPS - 1);
    MessageTrial.Timing message = new MessageTrial(arithmetic).run(timer);
    done.accept(STEPS);
    CalibrationFile.write(
        dir,
        arithmetic,
        new Costs(
            timings.get(0).costs(),
            timings.get(1).costs(),
            timings.get(2).costs(),
            message.cpuNanos(),
            productNanos / rows / cols / kernel.lanes()));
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
        message.bytes(),
        message.cpuNanos() / 1e6,
        timer.coreShare(),
        CalibrationFile.in(dir).toString());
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
}
