package dev.outpace.deploy;

/**
 * How the JVMs of a cluster's nodes spend their compilers. Compiling is over half of the processor
 * time of a start, and what is best depends on what comes after it.
 */
public enum Compilation {
  /** Early and at full priority, for a cluster that is kept busy from its first moment. */
  EAGER,
  /** As early, but in the time that the start and the requests leave over. */
  BACKGROUND,
  /** Only what turns out to be hot, for a cluster that serves one request. */
  LAZY
}
