package dev.outpace.runtime.store;

import java.io.IOException;
import java.nio.file.Path;

/** A stored file whose content is not what was written. */
public final class DamagedFileException extends IOException {
  public DamagedFileException(Path file, String cause) {
    super(file + " is damaged (" + cause + "); restore it from a copy, or remove it.");
  }
}
