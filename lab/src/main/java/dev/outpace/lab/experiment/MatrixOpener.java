package dev.outpace.lab.experiment;

import dev.outpace.client.files.MatrixFile;
import java.io.IOException;
import java.nio.file.Path;

/** Opens a matrix file with the options that the user gave. */
@FunctionalInterface
public interface MatrixOpener {
  MatrixFile open(Path path) throws IOException;
}
