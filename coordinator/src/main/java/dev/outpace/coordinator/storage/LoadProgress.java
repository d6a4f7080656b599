package dev.outpace.coordinator.storage;

/** Hears how far a long piece of work has come. It may throw, to call the work off. */
public interface LoadProgress {
  LoadProgress NONE = share -> {};

  /** {@code share} goes from 0 to 1. */
  void reached(double share);

  /** For a part of the work, which takes this one from one share to another. */
  default LoadProgress part(double from, double to) {
    return share -> reached(from + share * (to - from));
  }
}
