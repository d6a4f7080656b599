package dev.outpace.coding.code.reedsolomon;

import dev.outpace.coding.Part;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Map;

/**
 * One long systematic Reed-Solomon code, as in Section III-B. A symbol is 16 rows: one element of
 * GF(2^16) in each column, or 16 interleaved elements of GF(p).
 */
public record ReedSolomonSpec(int sourceSymbols, int symbols, ReedSolomonDecoder decoder)
    implements CodeSpec {
  public static final String KIND = "reed-solomon";
  public static final int MAX_SYMBOLS = 65_535;

  public ReedSolomonSpec {
    CodeSpec.checkLength(sourceSymbols, symbols, MAX_SYMBOLS);
  }

  public ReedSolomonSpec(int sourceSymbols, int symbols) {
    this(sourceSymbols, symbols, ReedSolomonDecoder.DEFAULT);
  }

  public static ReedSolomonSpec read(Part part) {
    return new ReedSolomonSpec(
        part.intValue("source-symbols"),
        part.intValue("symbols"),
        ReedSolomonDecoder.read(part.longValue("decoder")));
  }

  @Override
  public Part store() {
    return Part.of(KIND)
        .withInteger("source-symbols", sourceSymbols)
        .withInteger("symbols", symbols)
        .withInteger("decoder", decoder.stored);
  }

  @Override
  public int symbolRows() {
    return 16;
  }

  @Override
  public Code build(Arithmetic arithmetic) {
    return new ReedSolomonCode(this, arithmetic);
  }

  @Override
  public DecodingCost cost(Arithmetic arithmetic, int received) {
    return new LongCodeCost(this, arithmetic, decoder == ReedSolomonDecoder.TRANSFORM);
  }

  @Override
  public DecodingEffort effort(Arithmetic arithmetic, int received, int vectors) {
    return new LongCodeCost(this, arithmetic, decoder == ReedSolomonDecoder.TRANSFORM)
        .effort(received, vectors);
  }

  /** A few numbers for each point, of up to four times as many points as the code has. */
  @Override
  public long tableBytes() {
    return 100L * symbols;
  }

  @Override
  public boolean systematic() {
    return true;
  }

  @Override
  public boolean mds() {
    return true;
  }

  @Override
  public boolean correctsErrors() {
    return true;
  }

  @Override
  public Map<String, Object> parameters() {
    return Map.of("decoder", decoder.label());
  }

  /** The encoder runs a transform over all of W, however few symbols are wanted. */
  @Override
  public boolean encodesAllAtOnce() {
    return true;
  }
}
