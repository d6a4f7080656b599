package dev.outpace.coding.code;

/**
 * The parameters that define a code in every process, JDK and release.
 *
 * <p>A code works on symbols. A symbol is {@link #symbolRows} consecutive rows, and is of use only
 * when whole. W is padded with zero rows to {@link #sourceSymbols} symbols.
 */
public sealed interface CodeSpec {
  /** The dimension of the code, the paper's k counted in symbols. */
  int sourceSymbols();

  /** The length of the code, the paper's n1 counted in symbols. */
  int symbols();

  int symbolRows();

  /** No outer code: symbol i is row i. */
  record Identity(int symbols) implements CodeSpec {
    @Override
    public int sourceSymbols() {
      return symbols;
    }

    @Override
    public int symbolRows() {
      return 1;
    }
  }

  /**
   * An LT code with the robust soliton distribution.
   *
   * @param spike the paper's γ
   * @param zeta the paper's ζ
   */
  record Lt(int sourceSymbols, int symbols, int spike, double zeta, long seed) implements CodeSpec {
    @Override
    public int symbolRows() {
      return 1;
    }
  }

  /**
   * One long systematic Reed-Solomon code, decoded by Berlekamp-Massey. A symbol is 16 rows: one
   * element of GF(2^16) in each column, or 16 interleaved elements of GF(p).
   */
  record ReedSolomon(int sourceSymbols, int symbols) implements CodeSpec {
    public static final int MAX_SYMBOLS = 65_535;

    @Override
    public int symbolRows() {
      return 16;
    }
  }

  /**
   * Many short systematic Reed-Solomon codes side by side. A symbol is a block that holds one
   * element of GF(2^8) from each partition, so all partitions share one erasure pattern. Over GF(p)
   * each row of a block is a partition.
   *
   * @param symbolRows the rows in a block, a multiple of 8
   */
  record Blocks(int sourceSymbols, int symbols, int symbolRows) implements CodeSpec {
    public static final int MAX_SYMBOLS = 255;
  }
}
