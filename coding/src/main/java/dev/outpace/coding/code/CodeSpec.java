package dev.outpace.coding.code;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Part;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Map;
import java.util.Optional;

/**
 * A code, defined so that it is the same in every process, JDK and release. It answers all that the
 * roles, the simulator and the printers ask of a code. To add one, implement this and register it
 * in {@link Codes}. Equal specs are the same code.
 *
 * <p>A code works on symbols. A symbol is {@link #symbolRows} consecutive rows, and is of use only
 * when whole. W is padded with zero rows to {@link #sourceSymbols} symbols.
 */
public interface CodeSpec {
  /** The most coded rows that any code has. */
  int MAX_ROWS = 1 << 28;

  /** The dimension of the code: k of Section II, counted in symbols. */
  int sourceSymbols();

  /** The length of the code: n1 = k / Ro of Section II, counted in symbols. */
  int symbols();

  int symbolRows();

  /** The encoder and decoder. This computes their tables, so call it once for a model. */
  Code build(Arithmetic arithmetic);

  /** How it is stored. */
  Part store();

  /** The name of its kind in stored files, results and tables, such as {@code lt}. */
  default String kind() {
    return store().kind();
  }

  /**
   * What decoding costs. This may try the decoder out, so keep the result.
   *
   * @param received how many distinct symbols the stopping rule usually delivers
   */
  DecodingCost cost(Arithmetic arithmetic, int received);

  /** The rough time and memory of decoding so many symbols for so many vectors. Quick to ask. */
  default DecodingEffort effort(Arithmetic arithmetic, int received, int vectors) {
    return DecodingEffort.ofCopying(this, arithmetic, received, vectors);
  }

  /** Roughly the heap that {@link #build} takes, and that the code then holds. Quick to ask. */
  default long tableBytes() {
    return 0;
  }

  /** An encoder that does without those tables, for a code whose tables may outgrow a heap. */
  default Optional<StreamEncoder> encoderWithoutTables() {
    return Optional.empty();
  }

  /** Whether any k distinct symbols decode, so that their rank needs no test. */
  boolean mds();

  /**
   * Whether the latency model may take it that the symbols decode once the stopping rule is met. If
   * not, it tests their rank in every draw.
   */
  default boolean decodesAtTheStop() {
    return mds();
  }

  /** The number of distinct symbols from which decoding is cheap enough to start early. */
  default int cheapFrom() {
    return sourceSymbols();
  }

  /** False if the symbols are the rows of W, which need only be put in order. */
  default boolean needsDecoding() {
    return true;
  }

  /** Whether the first k symbols are the rows of W, so that they need no encoding. */
  default boolean systematic() {
    return false;
  }

  /** Whether wrong products can give a right answer, which then does not show who sent them. */
  default boolean correctsErrors() {
    return false;
  }

  /** Whether encoding a few symbols costs as much as encoding all of them. */
  default boolean encodesAllAtOnce() {
    return false;
  }

  /** False for a code that exists in the latency model alone, and that no cluster can run. */
  default boolean buildable() {
    return true;
  }

  /** What tells it from other codes of its kind and size, by the names of the flags that set it. */
  default Map<String, Object> parameters() {
    return Map.of();
  }

  /** Refuses sizes that no code has. */
  static void checkLength(int sourceSymbols, int symbols, int maxSymbols) {
    if (sourceSymbols < 1 || symbols < sourceSymbols || symbols > maxSymbols) {
      throw new BadInputException(
          "This code cannot turn %d symbols into %d; give 1 <= dimension <= length <= %d."
              .formatted(sourceSymbols, symbols, maxSymbols));
    }
  }
}
