package dev.outpace.cli.plan;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** The earlier place of {@link dev.outpace.lab.calibration.CalibrationFile}. */
public final class CalibrationFile {
  private CalibrationFile() {}

  public static Optional<Costs> read(Path dir, Arithmetic arithmetic) throws IOException {
    return dev.outpace.lab.calibration.CalibrationFile.read(dir, arithmetic);
  }
}
