package dev.outpace.client;

/** A request that did not succeed. The message is a sentence with the cause and the remedy. */
public final class OutpaceException extends RuntimeException {
  /** Why a request did not succeed. Later releases may add reasons. */
  public enum Reason {
    /** The arguments cannot work, such as a vector of the wrong length. */
    BAD_INPUT,
    /** No model has this name. */
    NOT_FOUND,
    /** The token is wrong, or lacks the right. */
    DENIED,
    /** The coordinator, or too many edge nodes, cannot be reached. */
    UNAVAILABLE,
    /** The cluster is at one of its limits; a later try may succeed. */
    OVERLOADED,
    /** The deadline passed. */
    TIMEOUT,
    /** The model was replaced or dropped while the request was on its way. */
    STALE,
    /** Anything else, such as a full disk. */
    FAILED
  }

  private final Reason reason;

  /**
   * Makes an exception.
   *
   * @param reason what a program may branch on
   * @param message a sentence for people
   */
  public OutpaceException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** {@return what a program may branch on} */
  public Reason reason() {
    return reason;
  }
}
