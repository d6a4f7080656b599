package dev.outpace.coding.code;

/** Which source symbols of a systematic MDS code are missing, and which k symbols restore them. */
final class ErasurePattern {
  /** The source symbols that arrived, and then one parity symbol for each erased one. */
  final int[] known;

  /** Where each known symbol is among the received. */
  final int[] places;

  final int[] erased;

  ErasurePattern(int dimension, int[] received) {
    known = new int[dimension];
    places = new int[dimension];
    boolean[] present = new boolean[dimension];
    int count = 0;
    for (int place = 0; place < received.length; place++) {
      if (received[place] < dimension) {
        present[received[place]] = true;
        places[count++] = place;
      }
    }
    erased = new int[dimension - count];
    for (int place = 0; count < dimension; place++) {
      if (received[place] >= dimension) {
        places[count++] = place;
      }
    }
    for (int i = 0, erasures = 0; i < dimension; i++) {
      known[i] = received[places[i]];
      if (!present[i]) {
        erased[erasures++] = i;
      }
    }
  }
}
