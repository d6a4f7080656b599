package dev.outpace.coding.code;

/** The field operations that one code's decoder spends, by what it receives. Immutable. */
public interface DecodingCost {
  /** Moving an element into a decoder and out again takes as long as this many operations. */
  int COPY_OPERATIONS = 50;

  /** Decoders whose operations take about equally long, and that are calibrated together. */
  enum Style {
    /** Additions of rows along a graph. */
    SPARSE,
    /** Transforms and recurrences over one long codeword. */
    LONG,
    /** A small dense matrix times long blocks. */
    BLOCKS
  }

  /**
   * What the decoder is given. Each figure takes time to work out, so ask only for those needed.
   */
  interface Received {
    /** The number of distinct symbols. */
    int symbols();

    /** How many of the first k symbols, which in a systematic code are W itself, are missing. */
    int erasedSource();
  }

  Style style();

  /** Operations in the code's own field, each of which the latency model prices as one. */
  Operations counted(Received received);

  /** The same, plus the work that has no count but takes time on a real clock. */
  default Operations built(Received received) {
    return counted(received);
  }

  /** What the paper charges, where it prices such a code in another way. */
  default Operations inPaper(Received received) {
    return counted(received);
  }

  /** The cost of a decoder that does the same work whatever it receives. */
  static DecodingCost fixed(Style style, Operations counted, Operations built) {
    return new DecodingCost() {
      @Override
      public Style style() {
        return style;
      }

      @Override
      public Operations counted(Received received) {
        return counted;
      }

      @Override
      public Operations built(Received received) {
        return built;
      }
    };
  }
}
