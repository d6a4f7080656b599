package dev.outpace.cli.common;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Delays;
import dev.outpace.lab.experiment.DelayText;
import dev.outpace.runtime.IoErrors;
import java.io.IOException;
import picocli.CommandLine.ITypeConverter;

/** Reads the value of {@code --delay}, traces included. */
public final class DelayOption implements ITypeConverter<Delays> {
  public static final String HELP =
      "The straggling time of a node, Lambda: none, exp:30ms, shifted-exp:5ms:25ms,"
          + " pareto:10ms:1.5, lognormal:20ms:1, bursty:5ms:100ms:0.2:20 or trace:FILE[:SCALE]";

  public static Delays parse(String spec) {
    return parse(spec, ReadOptions.AUTO);
  }

  public static Delays parse(String spec, ReadOptions traceOptions) {
    try {
      return DelayText.parse(spec, path -> FileOptions.open(path, traceOptions));
    } catch (IOException e) {
      throw new BadInputException(IoErrors.describe(e), e);
    }
  }

  @Override
  public Delays convert(String text) throws Exception {
    return Converters.<Delays>of(DelayOption::parse).convert(text);
  }
}
