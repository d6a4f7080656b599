package dev.outpace.coding.code.generator;

import dev.outpace.coding.Part;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.inactivation.PeelingGraph;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Map;

/**
 * The linear code of a generator matrix: G of Section II, with a block of rows for each entry.
 *
 * @param symbolRows the rows of W in a block; 1 if the generator has a column for each row
 */
public record GeneratorSpec(Generator generator, int symbolRows) implements CodeSpec {
  public static final String KIND = "generator";

  public GeneratorSpec {
    if (generator.rows() < generator.columns()) {
      throw Generator.refusal(
          "The generator has %,d rows and %,d columns, so its rank is too low to decode; give a row"
              + " for each coded block and a column for each block of W, or transpose it.",
          generator.rows(), generator.columns());
    }
    if (symbolRows < 1 || symbolRows > MAX_ROWS / generator.rows()) {
      throw Generator.refusal(
          "A block of this generator cannot have %,d rows; the limit is from 1 to %,d.",
          symbolRows, MAX_ROWS / generator.rows());
    }
  }

  public static GeneratorSpec read(Part part) {
    return new GeneratorSpec(Generator.read(part), part.intValue("symbol-rows"));
  }

  @Override
  public Part store() {
    return generator.storeIn(Part.of(KIND).withInteger("symbol-rows", symbolRows));
  }

  @Override
  public int sourceSymbols() {
    return generator.columns();
  }

  @Override
  public int symbols() {
    return generator.rows();
  }

  /** Refuses a generator with entries outside the field, or one that is too hard to decode. */
  @Override
  public GeneratorCode build(Arithmetic arithmetic) {
    generator.checkField(arithmetic);
    generator.structure().checkFeasible(arithmetic);
    return new GeneratorCode(this, arithmetic);
  }

  @Override
  public DecodingCost cost(Arithmetic arithmetic, int received) {
    return generator.structure().graph.peels()
        ? GeneratorCost.ofInactivation(this, arithmetic, received)
        : GeneratorCost.ofElimination(this, arithmetic);
  }

  @Override
  public DecodingEffort effort(Arithmetic arithmetic, int received, int vectors) {
    return generator.structure().workload(received).effort(this, arithmetic, received, vectors);
  }

  /** The graph shares the generator's entries, but may need them again as residues. */
  @Override
  public long tableBytes() {
    return PeelingGraph.bytes(symbols(), sourceSymbols(), generator.entries());
  }

  /** It may be, but to prove that takes a test of every set of m rows. */
  @Override
  public boolean mds() {
    return false;
  }

  @Override
  public Map<String, Object> parameters() {
    return Map.of("block-rows", symbolRows);
  }
}
