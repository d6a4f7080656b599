package dev.outpace.coding;

/** A mistake in what a user gave. The message is one sentence with the cause and the remedy. */
public final class BadInputException extends IllegalArgumentException {
  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
