package dev.outpace.runtime.link;

/** The lesser of the last two measurements, so that one pause of a process is not a slow link. */
final class LesserOfTwo {
  private double last = Double.POSITIVE_INFINITY;
  private double lesser;

  void add(double measurement) {
    lesser = Math.min(last, measurement);
    last = measurement;
  }

  /** 0 before the first measurement. */
  double value() {
    return lesser;
  }
}
