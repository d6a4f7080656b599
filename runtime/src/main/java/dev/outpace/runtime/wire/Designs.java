package dev.outpace.runtime.wire;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.v1.DesignSpec;
import dev.outpace.v1.DesignSpec.CodeKind;

/** Designs on the wire and on disk. */
public final class Designs {
  private Designs() {}

  public static DesignSpec pack(Design design) {
    CodeSpec code = design.code();
    DesignSpec.Builder spec =
        DesignSpec.newBuilder()
            .setScheme(design.scheme())
            .setRows(design.rows())
            .setEdges(design.edges())
            .setSourceSymbols(code.sourceSymbols())
            .setSymbols(code.symbols())
            .setSymbolRows(code.symbolRows());
    if (code instanceof CodeSpec.Lt lt) {
      spec.setCode(CodeKind.LT).setSpike(lt.spike()).setZeta(lt.zeta()).setSeed(lt.seed());
    } else if (code instanceof CodeSpec.ReedSolomon) {
      spec.setCode(CodeKind.REED_SOLOMON);
    } else {
      spec.setCode(code instanceof CodeSpec.Blocks ? CodeKind.BLOCKS : CodeKind.IDENTITY);
    }
    if (design.layout() instanceof Layout.Cyclic cyclic) {
      spec.setCyclicQueueSymbols(cyclic.queueSymbols());
    } else {
      spec.setCombinatorialCopies(((Layout.Combinatorial) design.layout()).copies());
    }
    if (design.stop() instanceof StopRule.Counts counts) {
      spec.getCountsBuilder()
          .setDistinct(counts.distinct())
          .setTotal(counts.total())
          .setDiscardExtra(counts.discardExtra());
    } else {
      spec.setWholeNodes(((StopRule.WholeNodes) design.stop()).nodes());
    }
    Hedge hedge = design.hedge();
    if (hedge != null) {
      spec.getHedgeBuilder().setOwnSymbols(hedge.ownSymbols()).setAfterNanos(hedge.afterNanos());
    }
    return spec.build();
  }

  public static Design unpack(DesignSpec spec) {
    DesignSpec.Counts counts = spec.getCounts();
    return new Design(
        spec.getScheme(),
        spec.getRows(),
        spec.getEdges(),
        code(spec),
        spec.hasCombinatorialCopies()
            ? new Layout.Combinatorial(spec.getCombinatorialCopies())
            : new Layout.Cyclic(spec.getCyclicQueueSymbols()),
        spec.hasWholeNodes()
            ? new StopRule.WholeNodes(spec.getWholeNodes())
            : new StopRule.Counts(
                counts.getDistinct(), counts.getTotal(), counts.getDiscardExtra()),
        spec.hasHedge()
            ? new Hedge(spec.getHedge().getOwnSymbols(), spec.getHedge().getAfterNanos())
            : null);
  }

  private static CodeSpec code(DesignSpec spec) {
    int source = spec.getSourceSymbols();
    int symbols = spec.getSymbols();
    return switch (spec.getCode()) {
      case IDENTITY -> new CodeSpec.Identity(symbols);
      case LT -> new CodeSpec.Lt(source, symbols, spec.getSpike(), spec.getZeta(), spec.getSeed());
      case REED_SOLOMON -> new CodeSpec.ReedSolomon(source, symbols);
      case BLOCKS -> new CodeSpec.Blocks(source, symbols, spec.getSymbolRows());
      case CODE_KIND_UNSPECIFIED, UNRECOGNIZED ->
          throw new BadInputException(
              "The model uses a code that this release does not know; upgrade Outpace.");
    };
  }
}
