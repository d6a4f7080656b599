package dev.outpace.client.files;

import dev.outpace.client.files.table.DelayTrace;
import java.io.IOException;
import java.nio.file.Path;

/** Reads recorded delays with all that a command must say of them. Not part of the Java API. */
public final class TraceFiles {
  private TraceFiles() {}

  public static DelayTrace read(Path path, ReadOptions options) throws IOException {
    return Formats.readTrace(MatrixFiles.input(path, options.asTrace()));
  }
}
