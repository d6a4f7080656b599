package dev.outpace.lab.results;

import java.util.Locale;

/** How a request ended, from best to worst. */
public enum Status {
  /** The answer equals the plain product. */
  OK,
  TIMEOUT,
  FAILED,
  WRONG;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
