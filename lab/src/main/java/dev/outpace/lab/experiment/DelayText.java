package dev.outpace.lab.experiment;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Delays;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of {@code --delay}: what {@link Delays#parse} reads, or {@code trace:FILE[:SCALE]}. */
public final class DelayText {
  private static final Pattern TRACE =
      Pattern.compile(
          "trace(?::(.*?)(?::([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?))?)?",
          Pattern.CASE_INSENSITIVE);

  private DelayText() {}

  public static Delays parse(String spec, MatrixOpener opener) throws IOException {
    Matcher trace = TRACE.matcher(spec.strip());
    if (!trace.matches()) {
      return Delays.parse(spec);
    }
    if (trace.group(1) == null || trace.group(1).isEmpty()) {
      throw new BadInputException(
          "The delay '" + spec + "' names no file; write trace:FILE or trace:FILE:SCALE.");
    }
    double scale = trace.group(2) == null ? 1 : Double.parseDouble(trace.group(2));
    return Delays.trace(opener.open(Path.of(trace.group(1))).toRows(), scale);
  }

  /** The same delays, with the file of a trace taken to be relative to {@code folder}. */
  public static String relativeTo(Path folder, String spec) {
    Matcher trace = TRACE.matcher(spec.strip());
    if (!trace.matches() || trace.group(1) == null || trace.group(1).isEmpty()) {
      return spec;
    }
    String scale = trace.group(2) == null ? "" : ":" + trace.group(2);
    return "trace:" + folder.resolve(trace.group(1)) + scale;
  }
}
