package dev.outpace.runtime;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Turns the JDK's terse I/O exceptions into a sentence with the cause and the remedy. */
public final class IoErrors {
  private IoErrors() {}

  public static String describe(IOException error) {
    String message = error.getMessage() == null ? error.toString() : error.getMessage();
    if (error instanceof NoSuchFileException) {
      return message + " does not exist; check the path.";
    }
    if (error instanceof AccessDeniedException) {
      return "Permission to use "
          + message
          + " was denied; change its rights or choose another path.";
    }
    if (error instanceof FileAlreadyExistsException) {
      return message + " is in the way; move it or choose another path.";
    }
    if (message.endsWith("No space left on device") || message.endsWith("Disk quota exceeded")) {
      return "The disk is full (" + message + "); free some space and try again.";
    }
    return message;
  }
}
