package dev.outpace.cli.common;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Delays;
import dev.outpace.lab.experiment.DelayText;
import dev.outpace.runtime.IoErrors;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --trace-columns}, which reads the value of {@code --delay} beside it. */
public final class DelayOption {
  public static final String HELP =
      "The straggling time of a node, Lambda: none, exp:30ms, shifted-exp:5ms:25ms,"
          + " pareto:10ms:1.5, lognormal:20ms:1, bursty:5ms:100ms:0.2:20 or trace:FILE[:SCALE]";

  private static final String ABOUT_FLAGS = ";(?![^;]*--trace-columns)[^;]* --[^;]*$";

  @Option(
      names = "--trace-columns",
      paramLabel = "LIST",
      description =
          "A trace's columns for edge-1, edge-2 and so on: headings, numbers from 1, or ranges such as 3-7 (default: detected).")
  public @Nullable String columns;

  /** For commands that have no other flags for files, so that a remedy must not name one. */
  public Delays parse(String spec, int edges) {
    ReadOptions options =
        columns == null ? ReadOptions.AUTO : ReadOptions.AUTO.withTraceColumns(columns);
    try {
      return new DelayText(options, notice -> Console.notice(notice.replaceFirst(ABOUT_FLAGS, ".")))
          .parse(spec, edges);
    } catch (IOException e) {
      throw new BadInputException(IoErrors.describe(e), e);
    } catch (BadInputException e) {
      throw new BadInputException(
          String.valueOf(e.getMessage())
              .replaceFirst(
                  ABOUT_FLAGS, "; save the delays alone as CSV, below a header such as n1,n2,n3."),
          e);
    }
  }
}
