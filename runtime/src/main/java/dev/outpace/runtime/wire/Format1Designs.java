package dev.outpace.runtime.wire;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.scheme.CombinatorialLayout;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.WholeNodesRule;
import dev.outpace.v1.DesignSpec;

/** Reads the fixed fields in which format 1 stored a design's parts. */
final class Format1Designs {
  private Format1Designs() {}

  static Layout layout(DesignSpec spec) {
    return spec.hasCombinatorialCopies()
        ? new CombinatorialLayout(spec.getCombinatorialCopies())
        : new CyclicLayout(spec.getCyclicQueueSymbols());
  }

  static StopRule stop(DesignSpec spec) {
    DesignSpec.Counts counts = spec.getCounts();
    return spec.hasWholeNodes()
        ? new WholeNodesRule(spec.getWholeNodes())
        : new CountsRule(counts.getDistinct(), counts.getTotal(), counts.getDiscardExtra());
  }

  static CodeSpec code(DesignSpec spec) {
    int source = spec.getSourceSymbols();
    int symbols = spec.getSymbols();
    return switch (spec.getCode()) {
      case IDENTITY -> new IdentitySpec(symbols);
      case LT -> new LtSpec(source, symbols, spec.getSpike(), spec.getZeta(), spec.getSeed());
      case REED_SOLOMON -> new ReedSolomonSpec(source, symbols);
      case BLOCKS -> new BlocksSpec(source, symbols, spec.getSymbolRows());
      case CODE_KIND_UNSPECIFIED, UNRECOGNIZED ->
          throw new BadInputException(
              "The model uses a code that this release does not know; upgrade Outpace.");
    };
  }
}
