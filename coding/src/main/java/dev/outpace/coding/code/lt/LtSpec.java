package dev.outpace.coding.code.lt;

import dev.outpace.coding.Part;
import dev.outpace.coding.code.Code;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.DecodingCost;
import dev.outpace.coding.code.DecodingEffort;
import dev.outpace.coding.code.StreamEncoder;
import dev.outpace.coding.code.inactivation.PeelingGraph;
import dev.outpace.coding.code.inactivation.Workload;
import dev.outpace.coding.matrix.Arithmetic;
import java.util.Map;
import java.util.Optional;

/**
 * An LT code with the robust soliton distribution, as in Section III-A.
 *
 * @param spike γ, the degree at which the distribution has its spike
 * @param zeta ζ, which sets the height of the spike
 */
public record LtSpec(int sourceSymbols, int symbols, int spike, double zeta, long seed)
    implements CodeSpec {
  public static final String KIND = "lt";

  public LtSpec {
    CodeSpec.checkLength(sourceSymbols, symbols, MAX_ROWS);
    RobustSoliton.check(sourceSymbols, spike, zeta);
  }

  public static LtSpec read(Part part) {
    return new LtSpec(
        part.intValue("source-symbols"),
        part.intValue("symbols"),
        part.intValue("spike"),
        part.real("zeta"),
        part.longValue("seed"));
  }

  @Override
  public Part store() {
    return Part.of(KIND)
        .withInteger("source-symbols", sourceSymbols)
        .withInteger("symbols", symbols)
        .withInteger("spike", spike)
        .withReal("zeta", zeta)
        .withInteger("seed", seed);
  }

  @Override
  public int symbolRows() {
    return 1;
  }

  @Override
  public Code build(Arithmetic arithmetic) {
    return new LtCode(this, arithmetic);
  }

  @Override
  public DecodingCost cost(Arithmetic arithmetic, int received) {
    return InactivationCost.of(new LtSpec(sourceSymbols, received, spike, zeta, 0));
  }

  /**
   * At the lowest overhead about k^0.7 / 2 source symbols are inactive, and nearly all edges are
   * used. Both fall as the overhead rises, to little at {@link #cheapFrom}.
   */
  @Override
  public DecodingEffort effort(Arithmetic arithmetic, int received, int vectors) {
    double root = Math.sqrt(sourceSymbols);
    double tightness =
        Math.pow(Math.max(0, 1 - Math.max(0, received - sourceSymbols) / (16 * root)), 2);
    long terms = (long) (sourceSymbols * (5 + tightness * Math.max(0, roughDegree() - 5)));
    int inactive =
        (int) Math.min(sourceSymbols, Math.pow(sourceSymbols, 0.7) / 2 * tightness * tightness);
    return new Workload(true, false, inactive, terms, 0)
        .effort(this, arithmetic, received, vectors);
  }

  @Override
  public long tableBytes() {
    return PeelingGraph.bytes(symbols, sourceSymbols, (long) (symbols * roughDegree()));
  }

  @Override
  public Optional<StreamEncoder> encoderWithoutTables() {
    return Optional.of(new LtEncoder(this));
  }

  /** A little above the mean degree, whose exact sum takes k steps. */
  private double roughDegree() {
    double added = Math.log((double) sourceSymbols / spike / zeta);
    return Math.min(sourceSymbols, Math.log(sourceSymbols) + 2 + added);
  }

  @Override
  public boolean mds() {
    return false;
  }

  /** The planner chose the overhead by the bound (11), so a failure is too rare to model. */
  @Override
  public boolean decodesAtTheStop() {
    return true;
  }

  /** Peeling leaves few source symbols to inactivate once the overhead reaches 8√k. */
  @Override
  public int cheapFrom() {
    return Math.min(symbols, sourceSymbols + (int) (8 * Math.sqrt(sourceSymbols)));
  }

  @Override
  public Map<String, Object> parameters() {
    return Map.of("spike", spike, "zeta", zeta);
  }
}
