package dev.outpace.coding.scheme;

/** The ways to choose some of the nodes. */
public final class Subsets {
  private Subsets() {}

  /** The binomial coefficient, or {@link Integer#MAX_VALUE} if it is larger than that. */
  public static long count(int from, int taken) {
    long ways = taken > from ? 0 : 1;
    for (int i = 1; i <= Math.min(taken, from - taken) && ways < Integer.MAX_VALUE; i++) {
      ways = ways * (from - i + 1) / i;
    }
    return Math.min(ways, Integer.MAX_VALUE);
  }

  /**
   * Turns a rising choice of numbers below {@code from} into the next in lexicographic order.
   *
   * @return false, with the choice unchanged, if it was the last
   */
  public static boolean advance(int[] choice, int from) {
    int moved = choice.length - 1;
    while (moved >= 0 && choice[moved] == from - choice.length + moved) {
      moved--;
    }
    if (moved < 0) {
      return false;
    }
    choice[moved]++;
    for (int i = moved + 1; i < choice.length; i++) {
      choice[i] = choice[i - 1] + 1;
    }
    return true;
  }
}
