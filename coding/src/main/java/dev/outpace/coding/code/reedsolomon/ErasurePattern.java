package dev.outpace.coding.code.reedsolomon;

/** Which source symbols of a systematic MDS code are missing, and which k symbols restore them. */
final class ErasurePattern {
  /** The source symbols that arrived, then a parity symbol for each erased one, then the spares. */
  final int[] symbols;

  /** Where each of those is among the received. */
  final int[] places;

  final int[] erased;

  ErasurePattern(int dimension, int[] received) {
    symbols = new int[received.length];
    places = new int[received.length];
    boolean[] present = new boolean[dimension];
    int count = 0;
    for (int place = 0; place < received.length; place++) {
      if (received[place] < dimension) {
        present[received[place]] = true;
        places[count++] = place;
      }
    }
    erased = new int[dimension - count];
    for (int place = 0; place < received.length; place++) {
      if (received[place] >= dimension) {
        places[count++] = place;
      }
    }
    for (int i = 0; i < received.length; i++) {
      symbols[i] = received[places[i]];
    }
    for (int i = 0, erasures = 0; i < dimension; i++) {
      if (!present[i]) {
        erased[erasures++] = i;
      }
    }
  }
}
