package dev.outpace.runtime.store;

import java.io.IOException;
import java.nio.file.Path;

/** A stored file from a later release. It is left as it is. */
public final class NewerFormatException extends IOException {
  NewerFormatException(Path file, String format) {
    super(
        "%s has format version %s, which this release cannot read; use the release that wrote it, or a later one."
            .formatted(file, format));
  }
}
