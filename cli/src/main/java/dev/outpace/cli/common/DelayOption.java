package dev.outpace.cli.common;

import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Delays;
import dev.outpace.lab.experiment.DelayText;
import dev.outpace.runtime.IoErrors;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.ITypeConverter;

/** Reads the value of {@code --delay}, traces included. */
public final class DelayOption implements ITypeConverter<Delays> {
  public static final String HELP =
      "The straggling time of a node, Lambda: none, exp:30ms, shifted-exp:5ms:25ms,"
          + " pareto:10ms:1.5, lognormal:20ms:1, bursty:5ms:100ms:0.2:20 or trace:FILE[:SCALE]";

  private static final String ABOUT_FLAGS = ";[^;]* --[^;]*$";

  public static Delays parse(String spec) {
    try {
      return DelayText.parse(spec, DelayOption::openTrace);
    } catch (IOException e) {
      throw new BadInputException(IoErrors.describe(e), e);
    }
  }

  /** These commands have no flags for files, so a remedy must not name one. */
  private static MatrixFile openTrace(Path path) throws IOException {
    try {
      MatrixFile trace = MatrixFiles.open(path, ReadOptions.AUTO.asTrace());
      trace.notices().forEach(notice -> Console.notice(notice.replaceFirst(ABOUT_FLAGS, ".")));
      return trace;
    } catch (BadInputException e) {
      throw new BadInputException(
          String.valueOf(e.getMessage())
              .replaceFirst(
                  ABOUT_FLAGS, "; save the delays alone as CSV, below a header such as n1,n2,n3."),
          e);
    }
  }

  @Override
  public Delays convert(String text) throws Exception {
    return Converters.<Delays>of(DelayOption::parse).convert(text);
  }
}
