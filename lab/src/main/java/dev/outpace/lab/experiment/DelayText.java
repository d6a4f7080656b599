package dev.outpace.lab.experiment;

import dev.outpace.coding.model.Delays;
import dev.outpace.deploy.TraceFile;
import java.io.IOException;
import java.util.Optional;

/** The value of {@code --delay}: what {@link Delays#parse} reads, or a {@link TraceFile}. */
public final class DelayText {
  private DelayText() {}

  public static Delays parse(String spec, MatrixOpener opener) throws IOException {
    Optional<TraceFile> trace = TraceFile.in(spec);
    return trace.isEmpty()
        ? Delays.parse(spec)
        : Delays.trace(opener.open(trace.get().file()).toRows(), trace.get().factor());
  }
}
