package dev.outpace.coding.code;

/** The received symbols hold more errors than a Reed-Solomon code can correct. */
public final class UncorrectableException extends RuntimeException {
  public UncorrectableException(int radius) {
    super("the received symbols disagree, and more than " + radius + " of them are wrong");
  }
}
