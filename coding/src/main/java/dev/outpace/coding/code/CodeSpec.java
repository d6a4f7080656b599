package dev.outpace.coding.code;

import dev.outpace.coding.BadInputException;

/**
 * The parameters that define a code in every process, JDK and release.
 *
 * <p>A code works on symbols. A symbol is {@link #symbolRows} consecutive rows, and is of use only
 * when whole. W is padded with zero rows to {@link #sourceSymbols} symbols.
 */
public sealed interface CodeSpec {
  /** The most coded rows that any code has. */
  int MAX_ROWS = 1 << 28;

  /** The dimension of the code, the paper's k counted in symbols. */
  int sourceSymbols();

  /** The length of the code, the paper's n1 counted in symbols. */
  int symbols();

  int symbolRows();

  /** The number of distinct symbols from which decoding is cheap enough to start early. */
  default int cheapFrom() {
    return sourceSymbols();
  }

  /** No outer code: symbol i is row i. */
  record Identity(int symbols) implements CodeSpec {
    public Identity {
      checkLength(symbols, symbols, MAX_ROWS);
    }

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
    public Lt {
      checkLength(sourceSymbols, symbols, MAX_ROWS);
      RobustSoliton.check(sourceSymbols, spike, zeta);
    }

    /** Peeling leaves few source symbols to inactivate once the overhead reaches 8√k. */
    @Override
    public int cheapFrom() {
      return Math.min(symbols, sourceSymbols + (int) (8 * Math.sqrt(sourceSymbols)));
    }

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

    public ReedSolomon {
      checkLength(sourceSymbols, symbols, MAX_SYMBOLS);
    }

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

    public Blocks {
      checkLength(sourceSymbols, symbols, MAX_SYMBOLS);
      if (symbolRows < 8 || symbolRows % 8 != 0 || symbolRows > MAX_ROWS / symbols) {
        throw new BadInputException(
            "A block cannot have %d rows; give a multiple of 8 from 8 to %d."
                .formatted(symbolRows, MAX_ROWS / symbols));
      }
    }
  }

  private static void checkLength(int sourceSymbols, int symbols, int maxSymbols) {
    if (sourceSymbols < 1 || symbols < sourceSymbols || symbols > maxSymbols) {
      throw new BadInputException(
          "This code cannot turn %d symbols into %d; give 1 <= dimension <= length <= %d."
              .formatted(sourceSymbols, symbols, maxSymbols));
    }
  }
}
