package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.BadInputException;
import java.util.Arrays;
import java.util.List;

/** The ways to decode a {@link ReedSolomonSpec}. All read the same stored symbols. */
public enum ReedSolomonDecoder {
  /** The decoder of Section III-B: syndromes, the shift register and Forney's formula. */
  BERLEKAMP_MASSEY("berlekamp-massey", 0),

  /** Interpolation through k symbols, which turns to Berlekamp-Massey only if others disagree. */
  TRANSFORM("transform", 1);

  public static final ReedSolomonDecoder DEFAULT = BERLEKAMP_MASSEY;

  private final String label;

  /** Stored models hold this number, so it never changes. */
  final int stored;

  ReedSolomonDecoder(String label, int stored) {
    this.label = label;
    this.stored = stored;
  }

  /** The name that flags and results use. */
  public String label() {
    return label;
  }

  public static List<String> labels() {
    return Arrays.stream(values()).map(ReedSolomonDecoder::label).toList();
  }

  public static ReedSolomonDecoder parse(String label) {
    for (ReedSolomonDecoder decoder : values()) {
      if (decoder.label.equals(label)) {
        return decoder;
      }
    }
    throw new BadInputException(
        "There is no decoder '%s'; use %s.".formatted(label, String.join(" or ", labels())));
  }

  static ReedSolomonDecoder read(long stored) {
    for (ReedSolomonDecoder decoder : values()) {
      if (decoder.stored == stored) {
        return decoder;
      }
    }
    throw new BadInputException(
        "The model uses a Reed-Solomon decoder that this release does not know; upgrade Outpace.");
  }
}
