package dev.outpace.coding.code.reedsolomon;

/** Computes some symbols of a Reed-Solomon code from k others. Safe for many threads. */
interface Interpolation {
  /** Reads the known symbols and overwrites the wanted ones. */
  void apply(Symbols known, Symbols wanted);

  /** The field operations for one codeword. */
  long operations();

  /** Symbol numbers, with a factor for each. */
  @SuppressWarnings("ArrayRecordComponent")
  record Side(int[] symbols, int[] scales) {
    int size() {
      return symbols.length;
    }
  }
}
